"""Carrying bundles between laptops, making ones that no laptop would, and comparing the results."""

import json
import os

from lockfit.assistant.logbook.joint_index import Listing
from lockfit.assistant.use_cases.exchange.bundle import BundleWriter
from lockfit.assistant.use_cases.exchange.exporting import write_bundle
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.joints.register import save_joint
from lockfit.assistant.use_cases.parts.site_parts import save_part, site_catalogue
from lockfit.assistant.use_cases.site.settings import change_site_settings
from lockfit.assistant.use_cases.tools.register import Tool, save_tool
from lockfit.procedures.catalogue.site import site_part
from lockfit.procedures.job.entry import Entry
from tests.inspection_tools import new_batch
from tests.refusals import error_of
from tests.workshop import run_to, start

_SHARED = ("jobs", "job_tools", "joints", "registers", "tasks")


def new_path(laptop):
    return laptop.folder.path.parent / f"{os.urandom(4).hex()}.lockfit"


def export(laptop, **more):
    return write_bundle(laptop, laptop.key, new_path(laptop), **more).path


def carry(source, *targets):
    path = export(source)
    return [import_bundles(target, [path]).news for target in targets][-1]


def swap(one, other):
    paths = export(one), export(other)
    import_bundles(one, paths)
    import_bundles(other, paths)


def records(laptop):
    """All that two laptops must agree on."""
    query = laptop.logbook.query
    tables = {table: set(query(f"SELECT * FROM {table}")) for table in _SHARED}
    tables["entries"] = set(query("SELECT hash, stream, seq, body FROM entries"))
    tables["files"] = set(query("SELECT sha256, content FROM files"))
    return {**tables, "root.pem": laptop.folder.trust_file.read_bytes()}


def signed(laptop, entries, files=(), key=None):
    """A properly signed bundle of anything at all."""
    path = new_path(laptop)
    with path.open("wb") as file:
        writer = BundleWriter(file, key or laptop.key, laptop.clock.now())
        for entry in entries:
            writer.add_entry(entry.hash, entry.body)
        for content in files:
            writer.add_file(content)
        writer.seal()
    return path


def item(laptop, register, key, value, revision=1, after=None):
    data = {"register": register, "key": key, "ref": "", "revision": revision, "value": value}
    return Entry.make("laptop:elsewhere", after, "register", data, laptop.author, laptop.clock.now())


def changed(entry, **fields):
    return Entry.parse(json.dumps({**json.loads(entry.body), **fields}))


def import_refusal(laptop, *paths):
    """The key of the cause, once it is seen that nothing changed and that the message can be worded."""
    before = records(laptop), _local_state(laptop)
    text = error_of(import_bundles, laptop, paths).text
    assert (records(laptop), _local_state(laptop)) == before
    assert text.render("en") != text.render("zh")
    return text.params["cause"].key if text.key == "exchange.refused" else text.key


def fill_registers(laptop):
    """An item in each register that people fill in."""
    save_tool(laptop, Tool("TW-9", low=20, high=200, calibrated="2026-01-01", expires="2027-01-01"))
    change_site_settings(laptop, {"check_months_indoor": "9", "gap_tolerance_mm": "0.2"})
    save_joint(laptop, Listing("Pump 2", installed_on="2024-05-01"))
    for typed in ({"designation": "ZJ2-100x145", "Ma_Nm": "130"}, {"type": "OWN", "d": "40", "D": "65", "screw": "M6"}):
        save_part(laptop, site_part(typed, "Li Na", "label", site_catalogue(laptop)))
    return new_batch(laptop, "1..3")


def forked(one, other):
    """A job that both laptops hold in conflict: (its id, the first one's head, the second one's)."""
    job = run_to(start(one), "match")
    carry(one, other)
    job.note("seen from the drive side")
    one.clock.pass_time(minutes=1)
    elsewhere = Job(other, job.id)
    elsewhere.note("seen from the far side")
    swap(one, other)
    one.clock.pass_time(minutes=1)
    return job.id, job.state.head.hash, elsewhere.state.head.hash


def _local_state(laptop):
    """A refused bundle may leave one trace: the warning that it named a successor to the root."""
    return laptop.logbook.query("SELECT * FROM laptop WHERE name != 'succeeded_root'")
