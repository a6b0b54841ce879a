import pytest

from lockfit.assistant.use_cases.documents import issued as documents
from lockfit.assistant.use_cases.documents.issued import document_status, write_document
from lockfit.assistant.use_cases.documents.issuing import countersign_document, issue_document, job_draft
from lockfit.assistant.use_cases.documents.verifying import verify
from lockfit.assistant.use_cases.keys.keyring import switch_person
from lockfit.assistant.use_cases.site.settings import change_site_settings
from lockfit.reports.signing.pdf import countersign_pdf
from tests.crew import colleague
from tests.pdf_tools import body_text, decode_qr, page_texts, squeezed
from tests.refusals import refusal
from tests.signing_tools import keys_of
from tests.workshop import FITTER, PASSPHRASE, deviate, finished, issue, run_to, start


def problems(workspace, path):
    """The same for the file and for its QR code."""
    of_file, of_code = (verify(workspace.folder, subject) for subject in (str(path), decode_qr(path.read_bytes())))
    assert of_file.problems == of_code.problems
    return " ".join(problem.render() for problem in of_file.problems)


def with_deviation(workspace):
    job = start(workspace)
    run_to(job, next(step.id for step in job.state.steps if step.tag == "measure"))
    job.measure({field.name: "99.9" for field in job.state.current.step.fields})
    deviate(job, "worn shaft", "Sample Engineer")
    return run_to(job)


def test_a_reprint_and_a_second_issue_are_the_same_bytes(workspace, key, tmp_path):
    job = finished(workspace)
    document = issue(job, key)
    path = write_document(workspace, document)
    first = path.read_bytes()
    path.write_bytes(b"overwritten")
    workspace.clock.pass_time(days=400)
    workspace.preferences.paper = "Letter"
    assert issue(job, key) == document
    found = documents.find_document(workspace, f" {document.number.lower()} ")
    assert write_document(workspace, found).read_bytes() == first
    chinese = issue(job, key, lang="zh")
    assert [document_status(workspace, each) for each in (document, chinese)] == ["standing", "standing"]


def test_verify_follows_a_certificate_from_outdated_to_superseded_to_void(workspace, key):
    job = finished(workspace)
    first = issue(job, key)
    old = write_document(workspace, first)
    assert problems(workspace, old) == ""
    job.amend({"work_order": "WO-2"}, "typing error")
    assert "its job was changed after it was issued" in problems(workspace, old)
    assert refusal(issue, job, key) == "document.needs_reason"
    second = issue(job, key, reason="wrong work order")
    new = write_document(workspace, second)
    assert f"superseded by {second.number}: wrong work order" in problems(workspace, old)
    assert squeezed(f"{first.number}: wrong work order") in body_text(new.read_bytes())
    assert problems(workspace, new) == ""
    assert refusal(documents.void_document, workspace, second.number, " ") == "error.required"
    documents.void_document(workspace, second.number, "wrong joint")
    assert f"voided by {FITTER}: wrong joint" in problems(workspace, new)
    assert refusal(documents.void_document, workspace, first.number, "again") == "document.already_withdrawn"
    assert documents.standing_document(workspace, job.id) is None


def test_the_record_of_an_open_job_gives_way_to_its_certificate(workspace, key):
    job = start(workspace)
    stale, interim = job_draft(workspace, job.id), issue(job, key)
    run_to(job)
    certificate = issue(job, key)
    assert (interim.kind, certificate.kind) == ("job_record", "installation_certificate")
    assert f"superseded by {certificate.number}" in problems(workspace, write_document(workspace, interim))
    assert refusal(issue_document, workspace, stale, key, reason="late") == "job.changed_elsewhere"


@pytest.mark.parametrize(("rule", "awaited"), [("never", []), ("deviations", [1]), ("always", [0, 1])])
def test_the_site_says_what_awaits_an_inspector(workspace, key, rule, awaited):
    change_site_settings(workspace, {"countersign": rule})
    issued = [issue(finished(workspace), key), issue(with_deviation(workspace), key)]
    assert documents.awaiting_countersignature(workspace) == [issued[index] for index in awaited]


def test_only_another_person_who_is_an_inspector_countersigns(workspace, key, tmp_path):
    change_site_settings(workspace, {"countersign": "always"})
    document = issue(finished(workspace), key)
    assert refusal(documents.countersigners, workspace, document) == "identity.no_inspector_here"
    _, technician = colleague(workspace, "Second Fitter")
    inspector, inspectors = colleague(workspace, "Sample Inspector", "inspector")
    first = write_document(workspace, document)
    assert "needs an inspector's countersignature" in problems(workspace, first)
    assert squeezed("Valid only with an inspector's") in squeezed(page_texts(first.read_bytes())[0])
    assert refusal(countersign_document, workspace, document.number, technician) == "identity.not_an_inspector"
    (tmp_path / "aside.pdf").write_bytes(countersign_pdf(first.read_bytes(), technician, workspace.clock.now()))
    assert keys_of(verify(workspace.folder, str(tmp_path / "aside.pdf")).problems) == ["verify.not_an_inspector"]

    signed = countersign_document(workspace, document.number, inspectors)
    path = write_document(workspace, signed)
    assert (signed.countersignature.by, workspace.author.name) == ("Sample Inspector", FITTER)
    assert problems(workspace, path) == "" and path.read_bytes().startswith(first.read_bytes())
    assert "document.countersigned_later" in keys_of(verify(workspace.folder, str(first)).remarks)
    assert documents.awaiting_countersignature(workspace) == []
    assert refusal(countersign_document, workspace, document.number, inspectors) == "verify.already_countersigned"

    switch_person(workspace, inspector, PASSPHRASE)
    own = issue(finished(workspace), inspectors)
    assert refusal(countersign_document, workspace, own.number, inspectors) == "verify.same_person"
    documents.void_document(workspace, own.number, "wrong joint")
    assert refusal(countersign_document, workspace, own.number, inspectors) == "document.cannot_countersign"
    assert documents.awaiting_countersignature(workspace) == []


def test_issuing_brings_back_a_lost_trust_file(workspace, key):
    before = workspace.folder.trust_file.read_bytes()
    workspace.folder.trust_file.unlink()
    issue(finished(workspace), key)
    assert workspace.folder.trust_file.read_bytes() == before


def test_the_signatures_are_still_judged_when_the_logbook_cannot_be_opened(workspace, key, cli):
    path = write_document(workspace, issue(finished(workspace), key))
    workspace.close()
    workspace.folder.logbook.write_bytes(b"not a database" * 100)
    for trust in ((), ("--trust", workspace.folder.trust_file)):
        verdict = cli("verify", path, *trust, "--json")
        assert verdict.status == 0 and "The logbook here cannot be read" in verdict.json["remarks"][-1]
    path.write_bytes(path.read_bytes() + b"\n")
    assert cli("verify", path, "--trust", workspace.folder.trust_file).status == 1
