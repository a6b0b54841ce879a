"""How many pages a job takes, and what stands on the first."""

import re
from io import BytesIO

import pypdfium2
import pytest
from PIL import Image

from lockfit.assistant.use_cases.demo import answer_next
from lockfit.assistant.use_cases.documents.issuing import job_draft
from lockfit.assistant.use_cases.jobs import problems
from lockfit.assistant.use_cases.tools.register import Tool, save_tool
from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.pull_rules import spot_in_hand
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.wording.steps import step_title
from lockfit.reports.issue import Issue
from lockfit.reports.page.wording import Wording
from tests.pdf_tools import assert_says, body_text, decode_qr, page_count, page_texts, squeezed
from tests.workshop import CATALOGUE, START, deviate, finished, run_to, start

QR_TEXT = "Lockfit " + "0123456789abcdef" * 19
ONE_OF_EACH_FAMILY = {part.family: part.designation for part in CATALOGUE.parts()}
TOLD_IN_FULL = {"work_order": "WO-1042", "serial": "00123"}


def drawn(job, lang="en", paper="Letter", **more):
    draft = job_draft(job.workspace, job.id)
    facts = (draft.kind, "IC-260302-4M1KE-GGJVB", "Example Works", "Ann Lee", START, "real", "ab" * 32, QR_TEXT)
    return draft.draw(Issue(*facts, Wording(lang), paper, **more))


def widest_logo():
    Image.new("P", (480, 132)).save(png := BytesIO(), "PNG")
    return png.getvalue()


def measured(job, rounds=1):
    """Each screw gets exactly its torque from a digital wrench."""
    while not job.state.ended:
        if spot := spot_in_hand(job.state):
            found = kinds.Measurement(job.progress.step.newton_metres, "TW-1", "line", f"R{len(job.state.entries)}")
            job.record(kinds.Pull(*spot, found))
        elif job.phase == "ask_again":
            job.end_round(again=len(job.progress.rounds) < rounds)
        else:
            job.workspace.clock.pass_time(minutes=31 if job.step_id == "drain" else 0)
            answer_next(job)
    return job


def part_of(pdf, first, last):
    return body_text(pdf).partition(squeezed(first))[2].partition(squeezed(last))[0]


@pytest.mark.parametrize("by_wrench", [False, True])
@pytest.mark.parametrize("designation", [*ONE_OF_EACH_FAMILY.values(), "CL19x47B", "ZJ19-100x145"])
def test_an_ordinary_job_is_one_page_and_two_if_hydraulic_or_bilingual(workspace, designation, by_wrench):
    save_tool(workspace, Tool("TW-1", low=1, high=9000, calibrated="2026-01-01", expires="2027-01-01"))
    job = start(workspace, designation, joint=TOLD_IN_FULL)
    measured(job) if by_wrench else run_to(job, screw_by_screw=True)
    for lang, paper in (("en", "Letter"), ("zh", "A4"), ("both", "Letter"), ("both", "A4")):
        pages = page_texts(drawn(job, lang, paper, logo=widest_logo()))
        assert len(pages) <= (2 if lang == "both" or "ZJ19" in designation else 1), (lang, paper)
        assert "Ann Lee" in pages[0] and "ab" * 32 in pages[0]


def test_a_removal_a_check_and_a_retorque_are_one_page_in_both_languages(workspace):
    finished(workspace)
    for procedure in ("retorque", "check", "removal"):
        assert page_count(drawn(finished(workspace, procedure=procedure), "both")) == 1


@pytest.mark.parametrize("by_wrench", [False, True])
def test_rounds_that_went_alike_are_told_once(workspace, by_wrench):
    job = run_to(start(workspace), "check_pass")
    if by_wrench:
        measured(job, rounds=9)
    for _ in range(8 * (not by_wrench)):
        while job.phase != "ask_again":
            answer_next(job, screw_by_screw=False)
        job.end_round(again=True)
    pdf = drawn(run_to(job))
    assert page_count(pdf) == 1 and re.findall(r"Rounds?[\d–]+:", body_text(pdf)) == ["Rounds1–8:", "Round9:"]


def test_every_step_is_in_one_list_and_only_a_faultless_one_is_ticked(workspace):
    job = run_to(start(workspace), "clean")
    problems.report(job, "cannot", "no solvent")
    problems.leave_out(job, "no solvent")
    problems.report(job, "other", "wrong oil")
    problems.put_right(job, "wiped off")
    run_to(job, "insert").abandon("end of shift")
    pdf = drawn(job)
    lists = {
        "table": part_of(pdf, "Step Clause Required", "Not reached"),
        "not reached": part_of(pdf, "Not reached", "Values and their sources"),
        "ticked": part_of(pdf, "Routine steps", "Corrections and changes"),
    }
    expected = {
        "table": "shaft bore clean oil insert",
        "not reached": "pretighten pass_third pass_half pass_full check_pass protect",
        "ticked": "match slit roughness back_off position",
    }
    for name, text in lists.items():
        titles = {step.id: squeezed(Wording("en").plain(step_title(step))) for step in job.state.steps}
        assert [step for step, title in titles.items() if title in text] == expected[name].split()
    for told in ("NOT DONE: see finding 1", "Put right: see finding 2", "Not completed"):
        assert squeezed(told) in lists["table"]


def test_a_job_that_was_made_safe_says_so_at_the_top_and_does_not_list_the_release_as_not_reached(workspace):
    job = run_to(start(workspace, "ZJ19-200x260"), "oil_pressure")
    assert squeezed("Release") in part_of(drawn(job), "Not reached", "Values and their sources")
    job.make_safe()
    job.abandon("the pump leaks")
    pdf = drawn(job)
    assert squeezed("Made safe: the oil pressure was released") in part_of(pdf, "Abandoned", "Locking assembly")
    not_reached = part_of(pdf, "Not reached", "Values and their sources")
    assert "plug" in not_reached and "Release" not in not_reached


def test_many_findings_run_on_whole_and_page_1_keeps_the_ring_and_the_signature(workspace):
    job = run_to(start(workspace), "pass_full")
    problems.report(job, "stripped", screws="9")
    deviate(job, "spare on order", "Chief")
    for number in range(40):
        job.note(f"Remark no. {number}.")
    pdf = drawn(run_to(job), needs_countersignature=True)
    first = squeezed(page_texts(pdf)[0])
    for line in (
        "Findings and notes (41)",
        "Finding: screw 9",
        "All passes: screws 1–8, 10–14",
        "Ann Lee (Technician)",
        "Valid only with",
    ):
        assert squeezed(line) in first
    assert_says(pdf, *(f"Remark no. {number}." for number in range(40)))
    assert decode_qr(pdf) == QR_TEXT


def test_the_ends_of_a_pulley_share_a_ring_only_if_they_fared_alike(workspace):
    job = run_to(start(workspace, settings=Settings(ends=("drive", "non_drive"))), "pass_third@1")
    assert_says(drawn(job), "Drive end, Non-drive end", "Not turned: screws 1–14")
    problems.report(run_to(job, "pass_full@2"), "sheared", screws="5")
    problems.put_right(job, replaced=True)
    first = squeezed(page_texts(drawn(run_to(job)))[0])
    assert first.count("Allpasses:screws1–14") == 2 and first.count("Putright:screw5") == 1 and "Sheared" in first


def test_a_short_log_stays_on_page_1_and_a_long_one_goes_whole_into_an_annex(workspace):
    def with_corrections(count):
        job = run_to(start(workspace, joint={"position": f"pulley {count}"}), "shaft")
        for number in range(count):
            job.measure({"shaft": "99.99"})
            job.take_back(f"slip {number}.")
        return [squeezed(page) for page in page_texts(drawn(run_to(job)))]

    (only,) = with_corrections(2)
    assert "slip1." in only and "Annex" not in only
    first, annex = with_corrections(30)
    assert squeezed("Annex Corrections and changes (30)") in first and "slip" not in first
    assert all(f"slip{number}." in annex for number in range(30))


def test_a_source_is_named_once_and_no_type_is_under_7_5_pt(workspace):
    pdf = drawn(measured(start(workspace)), paper="A4")
    assert body_text(pdf).count("Table3") == 1
    with pypdfium2.PdfDocument(pdf) as document:
        text = document[0].get_textpage()
        sizes = [
            (text.get_text_range(at, 1), pypdfium2.raw.FPDFText_GetFontSize(text, at))
            for at in range(text.count_chars())
        ]
    assert {letter for letter, size in sizes if size < 7.5 and letter.strip()} == {"a", "t"}  # as in M_a and M_t
