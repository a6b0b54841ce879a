"""`lockfit job`."""

from lockfit.assistant.use_cases.documents.issued import void_document
from tests.workshop import finished, issue


def test_it_says_why_a_document_is_void(workspace, key, cli):
    job = finished(workspace)
    number = issue(job, key).number
    assert "reason" not in cli("job", job.id, "--json").json["documents"][0]
    void_document(workspace, number, "wrong wrench")
    assert f"{number}: Void (wrong wrench)" in cli("job", job.id).out
    assert cli("job", job.id, "--json").json["documents"][0]["reason"] == "wrong wrench"
