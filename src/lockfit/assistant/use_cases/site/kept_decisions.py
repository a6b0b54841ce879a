"""A restore turns back the records, but not what was decided since for safety's sake.

Each register declares which of its later edits outlive a restore. Those are copied into the restored logbook from
whatever can still be read of the present one, and from root.pem, which may outlive it.
"""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from itertools import filterfalse

from lockfit.assistant.laptop.clock import Clock
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.files import read_file
from lockfit.assistant.laptop.preferences import Preferences
from lockfit.assistant.logbook import bare
from lockfit.assistant.logbook.declarations import Outlives, declared
from lockfit.assistant.logbook.register_edits import Edit, for_copying
from lockfit.assistant.logbook.registers import ITEM_STREAMS, Item
from lockfit.assistant.logbook.store import intact_entry
from lockfit.assistant.use_cases.keys.identity import site_trust, write_trust_file
from lockfit.assistant.use_cases.keys.people import get_person, people
from lockfit.assistant.use_cases.keys.revocation_lists import record_list
from lockfit.assistant.use_cases.keys.root_change import take_in_trust
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import timestamp
from lockfit.reports.signing.certificates import Identity, read_certificates
from lockfit.reports.signing.codes import grouped
from lockfit.reports.signing.trust import Trust


def keep_decisions(present: DataFolder, staged: DataFolder, clock: Clock) -> int:
    """Returns how many items were added to the staged logbook. Another organisation's decisions are left behind."""
    known = _readable_edits(present)
    if not known and not present.trust_file.is_file():
        return 0
    with Workspace(staged, clock) as restored:
        before, founded = restored.logbook.last_position(), restored.registers.items("organisation")
        if not founded:
            return 0
        _act_as_whoever_is_here(restored, present)
        if ("organisation", founded[0].key) in known:
            _keep_edits(restored, known.values(), bare.accepted_root(present))
        _keep_trust_file(restored, present)
        write_trust_file(restored)
        return restored.logbook.last_position() - before


def _readable_edits(folder: DataFolder) -> dict[tuple[str, str], list[Edit]]:
    known = defaultdict(list)
    for digest, body in bare.readable_entries(folder, ITEM_STREAMS):
        with suppress(LockfitError):
            edit = Edit.of(intact_entry(digest, body))
            known[edit.register, edit.key].append(edit)
    return known


def _act_as_whoever_is_here(restored: Workspace, present: DataFolder) -> None:
    ids = (Preferences.load(present).person, restored.preferences.person, *(found.id for found in people(restored)))
    restored.preferences = replace(restored.preferences, person=next((i for i in ids if get_person(restored, i)), ""))


def _keep_edits(restored: Workspace, items: Collection[list[Edit]], accepted_root: str) -> None:
    def is_trust(edits: list[Edit]) -> bool:
        return declared(edits[0].register).holds == "trust"

    with restored.logbook.transaction():
        for edits in filterfalse(is_trust, items):
            _keep_item(restored, edits)
    try:
        with restored.logbook.transaction():
            for edits in filter(is_trust, items):
                _keep_item(restored, edits)
            if _is_a_later_root(restored, accepted_root):
                restored.logbook.set_local("root", accepted_root)
            site_trust(restored)
    except LockfitError as error:
        # Damage may have taken a root and left what it signed. That must not stop the restore: root.pem has both.
        if error.key.startswith("logbook."):
            raise


def _is_a_later_root(restored: Workspace, root: str) -> bool:
    """The backup may be the younger of the two."""
    item = restored.registers.get("root", root)
    return item is not None and not site_trust(restored).vouches_for(Trust.from_pem(item.value["pem"].encode()).root)


def _keep_item(restored: Workspace, edits: list[Edit]) -> None:
    register, old = declared(edits[0].register), restored.registers.get(edits[0].register, edits[0].key)
    for edit in for_copying(edits, register.rule):
        # A practice job's documents stay at home, and would not without their job.
        if edit.stream.count(":") == 1 and _outlives(edit, old):
            restored.registers.copy(edit, restored.author, restored.clock.now())


def _outlives(edit: Edit, old: Item | None) -> bool:
    register = declared(edit.register)
    laxity = register.rule.laxity
    match register.outlives_restore:
        case Outlives.NEVER:
            return False
        case Outlives.IF_SAFER:
            return old is not None and laxity(edit.value) < laxity(old.value)
        case Outlives.UNLESS_LAXER:
            return old is None or laxity(edit.value) <= laxity(old.value)
        case Outlives.ALWAYS:
            return True


def _keep_trust_file(restored: Workspace, present: DataFolder) -> None:
    try:
        newer = Trust.from_pem(read_file(present.trust_file, 16))
    except LockfitError:
        return
    trust = site_trust(restored)
    if newer.root != trust.root and newer.vouches_for(trust.root):
        # This laptop had accepted the successor, or the file would not be its own.
        take_in_trust(restored, present.trust_file, grouped(newer.root.fingerprint))
        trust = site_trust(restored)
    for signer in newer.signers:
        if not trust.find(signer.fingerprint) and trust.accepts(signer.certificate_pem):
            _keep_certificate(restored, signer)
    for crl in newer.revocation_lists:
        if crl not in trust.revocation_lists and trust.accepts(crl):
            record_list(restored, site_trust(restored), crl, present.trust_file.name)


def _keep_certificate(restored: Workspace, signer: Identity) -> None:
    """So that their QR codes verify. As revision 0, it gives way when a merge brings the item that names its holder."""
    author, now, pem = restored.author, restored.clock.now(), signer.certificate_pem
    value = {
        "pem": pem.decode(),
        "not_after": timestamp(read_certificates(pem)[0].not_valid_after_utc),
        "generation": 0,
    }
    edit = Edit("certificate", signer.fingerprint, "", 0, signer.fingerprint, timestamp(now), author.name, value, [])
    restored.registers.copy(edit, author, now)
