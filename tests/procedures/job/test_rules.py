"""Each kind of entry against each phase of a job, with every refusal. The table is typed, not made by the rules."""

from dataclasses import replace
from datetime import timedelta

import pytest

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Acknowledge
from lockfit.procedures.job.stored import dump
from tests.procedures.job.pure_job import ANN, BO, PureJob, plan_of, wrench

OBJECTION = Acknowledge("trace_stored_1", "trace.stored", objection=True)
MEASURED = kinds.Measurement(41.5, "TW-1", "41.5", "R1")
ZJ19 = "ZJ19-200x260"
SITUATIONS = {
    "answer": lambda: PureJob().to("clean"),
    "out": lambda: PureJob().to("shaft").on_step(kinds.Answer, readings={"shaft": "99.9"}),
    "reported": lambda: PureJob().to("clean").on_step(kinds.Problem, "other", "grit"),
    "objection": lambda: PureJob(first=[OBJECTION]),
    "mismatch": lambda: PureJob().on_step(kinds.Answer, "no"),
    "set_wrench": lambda: PureJob().to("pass_third"),
    "screws": lambda: PureJob().to("pass_third", "screws").screws(1),
    "ask_again": lambda: PureJob().to("check_pass", "ask_again"),
    "waiting": lambda: PureJob(ZJ19).to("drain"),
    "pumping": lambda: PureJob(ZJ19).to("pump"),
    "warn": lambda: PureJob(ZJ19).to("pump").add(kinds.MadeSafe()),
    "make_safe": lambda: PureJob(ZJ19).to("pump").take_back(),
    "fault": lambda: PureJob(procedure="check").to("corrosion").on_step(kinds.Answer, "severe"),
    "review": lambda: PureJob().to(),
    "ended": lambda: PureJob().to().add(kinds.Finish()),
    "checked": lambda: PureJob(procedure="check").to().add(kinds.Finish()),
}
REFUSALS = {
    "ok": None,
    "-": "job.out_of_turn",
    "E": "job.closed",
    "S": "job.not_safe",
    "W": "job.wait_not_over",
    "N": "job.nothing_to_take_back",
    "F": "job.inspection_is_final",
}
TABLE = """
.              answer out reported objection mismatch set_wrench screws ask_again waiting pumping warn make_safe fault review ended checked
answer         ok ok -  -  -  -  -  -  W  -  -  -  -  -  E  E
wrench_set     -  -  -  -  -  ok ok -  -  ok -  -  -  -  E  E
screw          -  -  -  -  -  -  ok -  -  ok -  -  -  -  E  E
pull           -  -  -  -  -  -  ok -  -  ok -  -  -  -  E  E
unassigned     ok ok ok ok ok ok ok ok ok ok ok ok ok ok E  E
whole_pass     -  -  -  -  -  -  ok -  -  ok -  -  -  -  E  E
round          -  -  -  -  -  -  -  ok -  -  -  -  -  -  E  E
finding        ok -  -  -  ok ok ok ok ok ok ok ok -  ok E  E
put_right      -  ok ok -  -  -  -  -  -  -  -  -  ok -  E  E
put_off        -  -  -  -  -  -  ok -  -  ok -  -  -  -  E  E
slacken        -  -  -  -  -  ok ok ok ok S  ok S  -  ok E  E
partner        ok ok ok ok ok ok ok ok ok ok ok ok ok ok E  E
deviation      -  ok ok ok -  -  -  -  ok -  -  -  -  -  E  E
not_done       -  -  ok -  -  -  -  -  -  -  -  -  -  -  E  E
reject         ok ok ok ok -  ok ok ok ok S  ok S  ok -  E  E
finish         -  -  -  -  -  -  -  -  -  S  -  S  -  ok E  E
abandon        ok ok ok ok ok ok ok ok ok S  ok S  ok ok E  E
made_safe      -  -  -  -  -  -  -  -  -  ok -  ok -  -  E  E
danger_cleared -  -  -  -  -  -  -  -  -  ok ok -  -  -  E  E
replan         ok ok ok ok ok -  -  -  -  -  -  -  -  -  E  E
tools          ok ok ok ok ok ok -  -  ok ok ok ok ok -  E  E
wrench         ok ok ok ok ok ok ok ok -  ok ok ok ok -  E  E
paper          ok ok ok ok ok ok ok ok ok S  ok S  ok ok E  E
handover       ok ok ok ok ok ok ok ok ok ok ok ok ok ok E  E
start          -  -  -  -  -  -  -  -  -  -  -  -  -  -  E  E
correction     ok ok ok N  ok ok ok ok ok ok ok ok ok ok ok F
note           ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok
photo          ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok
photo_withdrawn - -  -  -  -  -  -  -  -  -  -  -  -  -  -  -
amend          ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok
clock          ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok
resolve        ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok ok
"""  # noqa: E501
HEADER, *ROWS = (line.split() for line in TABLE.strip().splitlines())


def one_of_each_kind(job):
    state, step, tools = job.state, job.step, (wrench("TW-2"),)
    made = [
        job.good_answer() if step else kinds.Answer(""),
        kinds.WrenchSet(step),
        kinds.Screw(step, next(iter(state.current.to_turn), 1) if step else 1),
        kinds.Pull(step, 1, next(iter(state.current.to_turn), 1) if step else 1, MEASURED),
        kinds.Unassigned(MEASURED),
        kinds.WholePass(step),
        kinds.RoundEnd(step, False),
        kinds.Problem(step, "other", "oil on the floor"),
        kinds.PutRight(step, "wiped"),
        kinds.PutOff(step, (next(iter(state.current.to_turn), 1) if step else 1,)),
        kinds.Slacken(step, (0,), "askew"),
        kinds.Partner("Bo", tools[0]),
        kinds.Deviation(step, "why", "Chief"),
        kinds.NotDone(step, "why", "Chief"),
        kinds.Reject(step, "why"),
        kinds.Finish(),
        kinds.Abandon("why"),
        kinds.MadeSafe(),
        kinds.DangerCleared(),
        kinds.Replan(state.plan, tools, {}, {}),
        kinds.Retool(state.plan, tools),
        kinds.WrenchChange(tools, {item.id: "TW-2" for item in state.plan.torque_passes}),
        kinds.ToPaper(state.plan, "2026-03-02", "Night shift"),
        kinds.Handover(),
        state.log[0].data,
        kinds.Correction(state.last_action.entry.seq if state.last_action else 0, slip=True),
        kinds.Note(step, "a note"),
        kinds.Photo(step, "0" * 64),
        kinds.PhotoWithdrawn(1, "there is none"),
        kinds.Amend({"work_order": "7"}, {}, "misread"),
        kinds.ClockChange(60),
        kinds.Resolve((), "why"),
    ]
    return {data.kind: data for data in made}


def test_the_table_has_every_kind_and_every_phase():
    assert {row[0] for row in ROWS} == set(kinds.KINDS) and HEADER[1:] == list(SITUATIONS)
    assert {make().state.phase for make in SITUATIONS.values()} == {
        "answer", "decide", "mismatch", "set_wrench", "screws", "ask_again", "warn", "make_safe", "review", "ended",
    }  # fmt: skip


@pytest.mark.parametrize("situation", SITUATIONS)
def test_each_kind_of_entry(situation):
    job, column = SITUATIONS[situation](), HEADER.index(situation)
    found = {kind: job.refusal(data) for kind, data in one_of_each_kind(job).items()}
    assert found == {row[0]: REFUSALS[row[column]] for row in ROWS}


def rewritten(job, step_id, **changes):
    steps = (replace(step, **changes) if step.id == step_id else step for step in job.state.plan.steps)
    return replace(job.state.plan, steps=tuple(steps))


PASSES = dict.fromkeys(("pass_third", "pass_half", "pass_full", "check_pass"), "TW-2")
BAD_CONTENT = {
    "another step": ("answer", lambda job: kinds.Answer("oil")),
    "a choice where none is asked": ("answer", lambda job: kinds.Answer("clean", "yes")),
    "a release where none is asked": ("answer", lambda job: kinds.Answer("clean", released_by="Bo")),
    "a reading where none is asked": ("answer", lambda job: kinds.Answer("clean", readings={"shaft": "1"})),
    "no such option": ("choice", lambda job: kinds.Answer("corrosion", "some")),
    "no option": ("choice", lambda job: kinds.Answer("corrosion")),
    "no reading": ("out", lambda job: kinds.Answer("shaft")),
    "a negative reading": ("out", lambda job: kinds.Answer("shaft", readings={"shaft": "-1"})),
    "a reading that is no number": ("out", lambda job: kinds.Answer("shaft", readings={"shaft": "99.9x"})),
    "a screw out of order": ("screws", lambda job: kinds.Screw("pass_third", 2)),
    "a screw twice": ("screws", lambda job: kinds.Screw("pass_third", 1)),
    "a screw fault with no screw": ("screws", lambda job: kinds.Problem("pass_third", "sheared")),
    "a fault of screw 15": ("screws", lambda job: kinds.Problem("pass_third", "sheared", screws=(15,))),
    "a fault of one screw twice": ("screws", lambda job: kinds.Problem("pass_third", "sheared", screws=(2, 2))),
    "a screw fault with no pass": ("answer", lambda job: kinds.Problem("clean", "sheared", screws=(1,))),
    "stuck in an installation": ("screws", lambda job: kinds.Problem("pass_third", "stuck", "rust")),
    "no contact with no pump": ("ask_again", lambda job: kinds.Problem("check_pass", "no_contact")),
    "no contact of a screw": ("pumping", lambda job: kinds.Problem("pump", "no_contact", screws=(1,))),
    "a problem that is not told": ("answer", lambda job: kinds.Problem("clean", "other", " ")),
    "a step left out untold": ("answer", lambda job: kinds.Problem("clean", "cannot")),
    "a moved hub with no distance": ("screws", lambda job: kinds.Problem("pass_third", "hub_moved")),
    "a distance for something else": ("answer", lambda job: kinds.Problem("clean", "other", "x", distance="2")),
    "put right, but not how": ("reported", lambda job: kinds.PutRight("clean", " ")),
    "new screws for no screw": ("reported", lambda job: kinds.PutRight("clean", replaced=True)),
    "other screws for no screw": ("reported", lambda job: kinds.Deviation("clean", "x", "Bo", substitute=True)),
    "a deviation with no reason": ("out", lambda job: kinds.Deviation("shaft", " ", "Chief")),
    "a deviation with no name": ("out", lambda job: kinds.Deviation("shaft", "worn", " ")),
    "one's own passphrase": ("out", lambda job: kinds.Deviation("shaft", "worn", "Ann", approver=ANN.person)),
    "abandoning with no reason": ("answer", lambda job: kinds.Abandon(" ")),
    "an empty note": ("answer", lambda job: kinds.Note("clean", " ")),
    "amending with no reason": ("ended", lambda job: kinds.Amend({"serial": "1"}, {}, "")),
    "settling with no reason": ("ended", lambda job: kinds.Resolve((), "")),
    "taking back an earlier entry": ("answer", lambda job: kinds.Correction(1, slip=True)),
    "taking back with no word": ("answer", lambda job: kinds.Correction(job.state.head.seq, " ")),
    "centuries on the clock": ("answer", lambda job: kinds.ClockChange(-(10**10))),
    "paper by nobody": ("answer", lambda job: kinds.ToPaper(job.state.plan, "2026-03-02", " ")),
    "paper that rewrites a step": (
        "answer",
        lambda job: kinds.ToPaper(rewritten(job, "shaft", clause="X"), "2026-03-02", "Bo"),
    ),
    "tools that rewrite a step": ("answer", lambda job: kinds.Retool(rewritten(job, "shaft", clause="X"), ())),
    "tools that reword a step": ("answer", lambda job: kinds.Retool(rewritten(job, "shaft", words={}), ())),
    "a wrench that is not named": ("screws", lambda job: kinds.WrenchChange((wrench("TW-3"),), PASSES)),
    "a gauge as a wrench": ("screws", lambda job: kinds.WrenchChange((replace(wrench("TW-2"), kind="gauge"),), PASSES)),
    "a pass with no wrench": ("screws", lambda job: kinds.WrenchChange((wrench("TW-2"),), {"pass_third": "TW-2"})),
    "a wrench for no pass": ("screws", lambda job: kinds.WrenchChange((wrench("TW-2"),), {**PASSES, "oil": "TW-2"})),
}


@pytest.mark.parametrize("name", BAD_CONTENT)
def test_an_entry_in_its_turn_is_refused_for_what_it_holds(name):
    situation, make = BAD_CONTENT[name]
    job = PureJob(procedure="check").to("corrosion") if situation == "choice" else SITUATIONS[situation]()
    assert job.refusal(make(job)) == "job.out_of_turn"


def test_a_second_persons_approval_and_a_large_change_of_the_clock_are_taken():
    job = SITUATIONS["out"]()
    assert job.refusal(kinds.Deviation("shaft", "worn", "Bo", approver=BO.person)) is None
    assert job.refusal(kinds.ClockChange(10**10 - 1)) is None


def test_a_job_goes_over_to_paper_once():
    job = PureJob(paper=kinds.Paper("2026-03-01", "Bo"))
    assert job.refusal(kinds.ToPaper(job.state.plan, "2026-03-02", "Bo")) == "job.out_of_turn"


def test_a_wait_ends_on_its_last_second_and_a_hold_on_full_load_holds_nobody_up():
    job = PureJob(ZJ19).to("drain")
    job.now += timedelta(seconds=1798)
    assert job.refusal(kinds.Answer("drain")) == "job.wait_not_over"
    job.now += timedelta(seconds=1)
    assert [job.refusal(data) for data in (kinds.Answer("drain"), kinds.Deviation("drain", "x", "Bo"))] == [
        None,
        "job.out_of_turn",
    ]
    assert job.to("full_load").refusal(kinds.Answer("full_load")) is None


@pytest.mark.parametrize("change", [{"stream": "OTHER"}, {"seq": 9}, {"prev": "0" * 64}])
def test_an_entry_must_follow_the_head(change):
    job = PureJob()
    with pytest.raises(LockfitError, match="does not fit"):
        job.state.apply(job.entry(kinds.Note("", "x"), job.state.head)._replace(**change))


@pytest.mark.parametrize(
    ("kind", "data", "format"),
    [
        ("screw", {"step": "pass_third", "screw": 8, "measured_Nm": 41.2}, 1),
        ("screw", {"step": "pass_third", "screw": "8"}, 1),
        ("screw", {"step": "pass_third", "screw": True}, 1),
        ("screw", {"step": "pass_third"}, 1),
        ("finish", {"notes_read": True}, 1),
        ("finding", {"step": "pass_third", "what": "other", "text": "x"}, 1),
        ("finding", {"step": "pass_third", "what": "melted", "text": "x"}, 2),
        ("finding", {"step": "pass_third", "what": "sheared", "screws": 8}, 2),
        ("amend", {"joint": {"serial": 7}, "links": {}, "reason": "x"}, 1),
        ("amend", {"joint": [], "links": {}, "reason": "x"}, 1),
        ("telegram", {}, 2),
        ("put_off", {"step": "pass_third", "screws": [8]}, 2),
        ("screw", {"step": "pass_third", "screw": 8, "opposite": 1}, 2),
    ],
)
def test_data_is_read_strictly(kind, data, format):
    job = SITUATIONS["screws"]()
    with pytest.raises(LockfitError, match="damaged"):
        job.state.apply(Entry.make("JOB", job.state.head, kind, data, ANN, job.now, format))


def test_an_entry_leaves_out_what_later_formats_added_unless_it_is_used():
    assert dump(kinds.Deviation("shaft", "x", "Bo")) == {"step": "shaft", "reason": "x", "accepted_by": "Bo"}
    assert dump(kinds.Screw("pass_half", 1)) == {"step": "pass_half", "screw": 1}
    assert dump(kinds.Screw("pass_half", 1, 8)) == {"step": "pass_half", "screw": 1, "opposite": 8}


def test_a_job_begins_with_a_start_whose_plan_holds_together():
    job, plan = PureJob(), plan_of(ZJ19)
    note = job.entry(kinds.Note("", "x"), None)
    for first in (note, job.state.head._replace(seq=1), job.state.head._replace(prev="x")):
        with pytest.raises(LockfitError, match="damaged"):
            JobState([first])
    hazard = plan.hazards[0]
    for broken in (
        replace(plan, hazards=(replace(hazard, first="nowhere"),)),
        replace(plan, hazards=(replace(hazard, last="clean"),)),
        rewritten(job, "pass_half", order=()),
    ):
        with pytest.raises(LockfitError, match="damaged"):
            PureJob(plan=broken)
        assert SITUATIONS["mismatch"]().refusal(kinds.Replan(broken, (), {}, {})) == "job.entry_damaged"
        assert job.refusal(kinds.ToPaper(broken, "2026-03-02", "Bo")) == "job.entry_damaged"
    assert job.refusal(kinds.ToPaper(job.state.plan, "March", "Bo")) == "job.entry_damaged"
