"""Two laptops change one item before they meet."""

import shutil
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.joint_index import Listing
from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.exchange.conflicts import item_conflicts, item_name, settle, side_words
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.joints.register import all_joints, save_joint
from lockfit.assistant.use_cases.keys.keyring import set_role
from lockfit.assistant.use_cases.keys.people import current_person
from lockfit.assistant.use_cases.parts.site_parts import save_part, site_catalogue
from lockfit.assistant.use_cases.site.settings import change_site_settings, site_settings
from lockfit.assistant.use_cases.tools.register import Tool, get_tool, retire_tool, save_tool
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.site import site_part
from lockfit.procedures.job.entry import Author
from tests.assistant.use_cases.exchange.tools import carry, item, records, signed, swap
from tests.crew import root_of, second_laptop
from tests.refusals import refusal
from tests.tui_tools import running
from tests.workshop import PASSPHRASE, FakeClock, start

WRENCH = {"id": "TW-1", "kind": "wrench", "low": 20, "high": 300, "calibrated": "2026-01-01", "retired": False}


def calibrate(laptop, expires="2027-01-01"):
    save_tool(laptop, Tool(**WRENCH, expires=expires))


def said(laptop):
    """Each conflict's sides, in English."""
    return [[side_words(laptop, found, side).render() for side in found.sides] for found in item_conflicts(laptop)]


@pytest.fixture
def disputed(crew):
    """One laptop recorded the wrench's calibration twice, and another retired it."""
    one, other, _ = crew
    calibrate(one)
    carry(one, other)
    calibrate(one, "2027-02-01")
    calibrate(one, "2027-03-01")
    one.clock.pass_time(hours=1)
    retire_tool(other, "TW-1")
    swap(one, other)
    return crew


def test_a_retired_wrench_stays_retired_and_in_conflict_until_someone_settles_it(disputed):
    one, other, third = disputed
    assert said(one) == said(other) == [["Retired", "In use. Calibrated on 2026-01-01, valid until 2027-03-01"]]
    assert refusal(start, one) == "tool.is_retired"
    assert "audit.item_conflicts" in [remark.key for remark in audit(one).remarks]
    settle(other, item_conflicts(one)[0].id, 1, "it was TW-7 that fell")
    carry(other, one, third)
    assert [(get_tool(laptop, "TW-1").retired, said(laptop)) for laptop in disputed] == [(False, [])] * 3
    assert audit(one).valid


def test_two_settlements_that_disagree_are_a_conflict_again(disputed):
    one, other, _ = disputed
    for side, laptop in enumerate((one, other)):
        settle(laptop, item_conflicts(laptop)[0].id, side, "asked around")
    swap(one, other)
    assert get_tool(other, "TW-1").retired and len(said(other)) == 1


def test_an_edit_made_knowing_of_another_replaces_it_even_on_a_slow_clock(crew):
    one, other, third = crew
    calibrate(one)
    retire_tool(one, "TW-1")
    carry(one, other)
    other.clock.set_by(hours=-5)
    calibrate(other, "2027-06-01")
    carry(other, one, third)
    assert [(get_tool(laptop, "TW-1").retired, said(laptop)) for laptop in crew] == [(False, [])] * 3


def test_a_laptop_that_joins_knows_the_tools_and_its_stricter_rule_holds(workspace, key, tmp_path):
    workspace.key = key
    calibrate(workspace, "2026-02-01")
    for rule in ("always", "deviations", "never"):
        change_site_settings(workspace, {"countersign": rule})
    joined, joined.key = second_laptop(workspace, tmp_path / "new", "Li Na")
    with joined:
        assert refusal(start, joined) == "tool.out_of_date"
        change_site_settings(joined, {"countersign": "always"})
        calibrate(workspace)
        set_role(workspace, root_of(workspace), current_person(joined), "inspector")
        swap(workspace, joined)
        assert records(joined) == records(workspace) and said(joined) == []
        assert (site_settings(joined).countersign, joined.role) == ("always", "inspector")
        assert get_tool(joined, "TW-1").expires == "2027-01-01"


def test_the_stricter_rule_holds_and_only_someone_who_may_relax_it_settles_for_the_other(crew):
    one, other, _ = crew
    change_site_settings(other, {"countersign": "always", "check_months_indoor": "6", "gap_tolerance_mm": "0.05"})
    one.clock.pass_time(hours=1)
    change_site_settings(one, {"countersign": "deviations", "check_months_indoor": "24", "gap_tolerance_mm": "0.5"})
    swap(one, other)
    assert said(one) == [["6", "24"], ["Every job", "Jobs with deviations"], ["0.05", "0.5"]]
    rule = item_conflicts(one)[1].id
    assert refusal(settle, other, rule, 1, "too slow") == "setting.may_not_relax"
    settle(one, rule, 1, "agreed with the customer")
    assert site_settings(one).countersign == "deviations"
    assert refusal(settle, one, rule, 0, "again") == "conflict.not_found"


def test_joints_and_parts_are_in_conflict_only_where_they_really_differ(crew):
    one, other, _ = crew
    for laptop, place, torque in ((one, "corrosive", "130"), (other, "indoor", "140")):
        laptop.clock.pass_time(days=1)
        save_joint(laptop, Listing("Pump 1", environment="outdoor"))
        save_joint(laptop, Listing("Pump 2", environment=place))
        for typed in ({"designation": "ZJ2-60x90", "Ma_Nm": "42"}, {"designation": "ZJ2-100x145", "Ma_Nm": torque}):
            save_part(laptop, site_part(typed, laptop.author.name, "label", site_catalogue(laptop)))
    swap(one, other)
    assert [item_name(found) for found in item_conflicts(one)] == ["Pump 2", "ZJ2-100×145"]
    assert said(one)[1] == ["Tightening torque M_a: 140 N·m", "Tightening torque M_a: 130 N·m"]
    assert [joint.environment for joint in all_joints(other)] == ["outdoor", "corrosive"]


def test_edits_of_format_1_are_told_apart_too(crew):
    one, other, _ = crew
    calibrate(one)
    carry(one, other)
    calibrate(one, "2027-02-01")
    calibrate(one, "2027-03-01")
    assert {entry.format for entry in one.logbook.entries(f"laptop:{one.logbook.device}")} == {1}
    person = current_person(other)
    echo = item(other, "person", person.id, {"name": person.name, "role": person.role})
    retired = item(other, "tool", "tw-1", {**WRENCH, "expires": "2027-01-01", "retired": True}, 2, after=echo)
    set_role(one, root_of(one), person, "inspector")
    import_bundles(one, [signed(other, [echo, retired])])
    assert get_tool(one, "TW-1").retired and [found.register for found in item_conflicts(one)] == ["tool"]
    assert one.registers.get("person", person.id).value["role"] == "inspector"


def test_a_copied_data_folder_cannot_undo_a_retirement(crew, tmp_path):
    one = crew[0]
    calibrate(one)
    with Workspace(DataFolder(shutil.copytree(one.folder.path, tmp_path / "copy")), one.clock) as copy:
        copy.key = one.key
        retire_tool(copy, "TW-1")
        calibrate(one, "2027-02-01")
        calibrate(one, "2027-03-01")
        carry(copy, one)
    assert get_tool(one, "TW-1").retired and len(said(one)) == 1


def test_the_command_line_lists_reminds_and_settles(disputed, cli, monkeypatch):
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    assert "Conflicts to settle: 1" in cli("tools", "list").err
    (found,) = cli("conflicts", "--json").json["item_conflicts"]
    assert (found["register"], [side["value"]["retired"] for side in found["sides"]]) == ("tool", [True, False])
    assert found["id"] in cli("conflicts").out
    refused = cli("settle", found["id"], "--keep", "3", "--reason", "x")
    assert refused.status == 2 and len(refused.err.splitlines()) == 1
    assert cli("settle", found["id"].lower(), "--keep", "1", "--reason", "dropped").status == 0
    assert (cli("conflicts").out, cli("tools", "list").err) == ("There is no conflict.\n", "")
    assert get_tool(disputed[0], "TW-1").retired


async def test_home_shows_it_and_it_is_settled_there(disputed):
    async with running(disputed[0]) as user:
        assert user.sees("TW-1") and user.sees("Conflict")
        await user.press("enter")
        assert user.sees("Retired") and user.sees("Li Na")
        await user.press("2")
        await user.type("wrong wrench")
        await user.press("enter")
        await user.type(PASSPHRASE)
        await user.press("enter")
        assert not user.sees("Conflict")
    assert not get_tool(disputed[0], "TW-1").retired


# Each register's values from the safest to the laxest, written down here and not taken from the rules under test.
SAFEST_FIRST = {
    ("tool", "tw-1"): [
        {**WRENCH, "expires": "2027-01-01", "retired": True},
        {**WRENCH, "expires": "2026-06-01"},
        {**WRENCH, "expires": "2027-01-01"},
    ],
    ("setting", "countersign"): [{"value": rule} for rule in ("always", "deviations", "never")],
    ("setting", "check_months_indoor"): [{"value": months} for months in (3, 12, 24)],
}
LAPTOP = st.integers(0, 2)
EDIT = st.tuples(st.just("edit"), LAPTOP, st.integers(0, 2), st.integers(-500, 500))
MOVE = st.tuples(st.sampled_from(["merge", "approve"]), LAPTOP, LAPTOP, st.just(0))


@settings(max_examples=35, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(list(SAFEST_FIRST)), st.lists(st.one_of(EDIT, MOVE), min_size=4, max_size=14), st.randoms())
def test_the_safest_edit_that_nobody_overruled_stands_in_any_order(tmp_path_factory, subject, history, random):
    """The diary notes what each laptop has heard of. An edit overrules exactly what its laptop had heard of."""
    values, clock, place = SAFEST_FIRST[subject], FakeClock(), tmp_path_factory.mktemp("laptops")
    heard, overruled, laxity = [set(), set(), set()], {}, {}

    def merge(source, target):
        entries = [
            entry
            for (s,) in source.logbook.query("SELECT DISTINCT stream FROM entries")
            for entry in source.logbook.entries(s)
        ]
        random.shuffle(entries)
        with target.logbook.transaction():
            for entry in filter(target.logbook.add, entries):
                target.registers.index(entry)

    def check(laptop, known):
        left = {laxity[edit] for edit in known - {gone for edit in known for gone in overruled[edit]}}
        if left:
            assert laptop.registers.get(*subject).value == values[min(left)]
        assert [[side.value for side in sides] for sides in laptop.registers.conflicts()] == (
            [[values[index] for index in sorted(left)]] if len(left) > 1 else []
        )

    with ExitStack() as opened:
        laptops = [opened.enter_context(Workspace(DataFolder(place / name), clock)) for name in "abc"]
        for laptop in laptops:
            laptop.logbook.query("PRAGMA synchronous = OFF")
        # A tool's first calibration is known to all, as its retirement presupposes.
        opening = [("edit", 0, 2, 0), ("merge", 1, 0, 0), ("approve", 2, 0, 0)] if subject[0] == "tool" else []
        for number, (action, here, which, hours) in enumerate([*opening, *history]):
            laptop, author = laptops[here], Author("P", "Someone", laptops[here].logbook.device)
            clock.set_by(hours=hours)
            if action == "edit":
                laptop.registers.put(*subject, values[which], "", author, clock.now())
                overruled[number], laxity[number] = set(heard[here]), which
                heard[here].add(number)
            else:
                if action == "merge":
                    merge(laptops[which], laptop)
                else:
                    for edit in laptops[which].registers.to_copy(*subject):
                        laptop.registers.copy(edit, author, clock.now())
                heard[here] |= heard[which]
            check(laptop, heard[here])
        for source, target in ((0, 1), (1, 2), (2, 0), (0, 1)):
            merge(laptops[source], laptops[target])
        for laptop in laptops:
            check(laptop, set(overruled))
        assert len({tuple(laptop.logbook.query("SELECT * FROM registers")) for laptop in laptops}) == 1
