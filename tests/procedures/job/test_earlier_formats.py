"""Jobs in an earlier entry format replay under that format's rules, whatever later releases ask of new jobs.

The release that wrote each format made its corpus, which is never edited: d720879 for format 1, c6e5fc9 for format 2.
Seeded random walks took made-up jobs through every procedure, family and kind of entry, and finished them or left them
open. Beside the entries stands what that release made of them, after each entry and at the end, right or wrong.
`refused` holds entries that it turned down, each after so many entries of one of the jobs.
"""

import json
import lzma
from pathlib import Path

import pytest

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry import Entry, timestamp
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.job import described_entries

SAMPLES = Path(__file__).parents[2] / "samples"
CORPORA = {n: json.loads(lzma.decompress((SAMPLES / f"format-{n}-jobs/jobs.json.xz").read_bytes())) for n in (1, 2)}
JOBS = {(format, job["name"]): job for format, corpus in CORPORA.items() for job in corpus["jobs"]}
REFUSED = [
    pytest.param(format, case, id=f"{format}-{case['why']}")
    for format in CORPORA
    for case in CORPORA[format]["refused"]
]


def replayed(bodies):
    return JobState(map(Entry.parse, bodies))


def position(state, format):
    """Outcome, step, phase, next screw and deadline. Only this and `summary` read a state, in the corpora's terms."""
    now = state.current
    step, phase, screw = (now.step.id, now.phase, next(iter(state.screws_in_hand), None)) if now else [None] * 3
    deadline = state.waiting_until and timestamp(state.waiting_until)
    return [state.outcome, step, phase if format == 1 else state.phase, screw, deadline]


def summary(state, format):
    outcome, decided = state.outcome_if_finished, {finding.remedy for finding in state.findings}
    if format == 1 and None in decided and not state.ended:
        # That release left a fault out of account until it was decided on. No job could be finished before then.
        outcome = "not_conforming" if "failed" in decided else "deviations" if "accepted" in decided else "conforming"
    since_format_2 = {
        "findings": [[f.step and f.step.id, f.raised.entry.seq, f.what, [*f.screws], f.remedy] for f in state.findings],
        "passes": {
            step_id: [turn.screw for turn in item.rounds[-1].turns]
            for step_id, item in state.progress.items()
            if item.step.tag == "tighten"
        },
    }
    return {
        "procedure": state.plan.procedure,
        "part": state.plan.part.designation,
        "mode": state.mode,
        "outcome_if_finished": outcome,
        "steps": [step.id for step in state.steps],
        "done": [
            [step_id, item.done.seq, item.choice, item.readings, item.deviated, item.rejected]
            for step_id, item in state.progress.items()
            if item.done
        ],
        "full_load_at": state.full_load_at and timestamp(state.full_load_at),
        "tools": [tool.id for tool in state.tools],
        "joint": state.joint,
        "links": state.links,
        "paper_date": state.paper_date and state.paper_date.isoformat(),
        "holder": state.holder,
        "people": state.people,
        "last_action": state.last_action and state.last_action.entry.seq,
        "head": state.head.hash,
        **(since_format_2 if format > 1 else {}),
    }


@pytest.mark.parametrize(("format", "name"), JOBS)
def test_a_job_stands_after_each_entry_where_its_own_release_had_it(format, name):
    job = JOBS[format, name]
    state = replayed(job["bodies"][:1])
    positions = [position(state, format)]
    for body in job["bodies"][1:]:
        state.apply(Entry.parse(body))
        positions.append(position(state, format))
    assert positions == job["positions"]
    assert summary(state, format) == job["summary"]


@pytest.mark.parametrize(("format", "name"), JOBS)
def test_every_entry_still_has_words_in_both_languages(format, name):
    bodies = JOBS[format, name]["bodies"]
    described = described_entries(replayed(bodies))
    assert len(described) == len(bodies)
    assert all(text.render("en") != text.render("zh") for _, text in described)


@pytest.mark.parametrize(("format", "case"), REFUSED)
def test_what_a_format_refused_is_still_refused_and_changes_nothing(format, case):
    state = replayed(JOBS[format, case["job"]]["bodies"][: case["after"]])
    before = position(state, format), summary(state, format)
    with pytest.raises(LockfitError):
        state.apply(Entry.parse(case["body"]))
    assert (position(state, format), summary(state, format)) == before


@pytest.mark.parametrize(
    ("format", "more_kinds", "more_outcomes", "more_phases"),
    [
        (1, set(), set(), {None}),
        (
            2,
            {"wrench", "pull", "unassigned", "finding", "put_right", "not_done", "made_safe", "danger_cleared", "photo",
             "photo_withdrawn"},
            {"cut_out", "incomplete"},
            {"review", "warn", "make_safe", "ended"},
        ),
    ],
)  # fmt: skip
def test_a_corpus_has_every_kind_of_entry_and_ends_in_every_way(format, more_kinds, more_outcomes, more_phases):
    entries = [json.loads(body) for job in CORPORA[format]["jobs"] for body in job["bodies"]]
    outcomes, _, phases, *_ = map(set, zip(*(job["positions"][-1] for job in CORPORA[format]["jobs"]), strict=True))
    assert max(entry["format"] for entry in entries) == format
    assert {entry["kind"] for entry in entries} == more_kinds | {
        "start", "answer", "wrench_set", "screw", "whole_pass", "round", "deviation", "reject", "finish", "abandon",
        "correction", "replan", "tools", "paper", "handover", "clock", "note", "amend", "resolve",
    }  # fmt: skip
    assert outcomes == more_outcomes | {"open", "conforming", "deviations", "not_conforming", "abandoned", "stuck"}
    assert phases == more_phases | {"answer", "decide", "mismatch", "set_wrench", "screws", "ask_again"}
