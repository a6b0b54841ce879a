from lockfit.assistant.use_cases.documents import write_document
from lockfit.assistant.use_cases.verifying import verify
from tests.crew import second_laptop
from tests.workshop import finished, issue


def test_a_second_laptop_signs_under_the_same_root(workspace, tmp_path):
    other, key = second_laptop(workspace, tmp_path / "other", "Second Fitter")
    with other:
        pdf = write_document(other, issue(finished(other), key))
    assert verify(workspace.folder, str(pdf)).valid
