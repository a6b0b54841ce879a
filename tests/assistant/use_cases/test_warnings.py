"""Warnings that stand until their cause is gone."""

import pytest

from lockfit.assistant.use_cases.documents.verifier import site_verifier
from lockfit.assistant.use_cases.keys.identity import signing_key
from lockfit.assistant.use_cases.keys.people import current_person, root_code
from lockfit.assistant.use_cases.keys.root_change import replace_root, take_in_trust
from lockfit.assistant.use_cases.warnings import standing_warnings
from tests.assistant.use_cases.exchange.tools import carry
from tests.crew import second_laptop
from tests.refusals import refusal
from tests.workshop import PASSPHRASE


def names(workspace):
    return [warning.name for warning in standing_warnings(workspace)]


@pytest.mark.parametrize("signer", ["of the old root", "of the new root"])
def test_a_replaced_root_is_warned_of_until_it_is_accepted(workspace, key, tmp_path, signer):
    workspace.key = key
    with second_laptop(workspace, tmp_path / "other", "Omar")[0] as other:
        for _ in range(2):
            replace_root(workspace, current_person(workspace), PASSPHRASE, "lost")
            assert names(workspace) == names(other) == []
            if signer == "of the new root":
                workspace.key = signing_key(workspace, PASSPHRASE)
                assert refusal(carry, workspace, other)
            else:
                carry(workspace, other)
            assert names(other) == ["root"]
            assert site_verifier(other).facts[0].key == "verifier.page.root_in_doubt"
            take_in_trust(other, workspace.folder.trust_file, root_code(workspace))
            assert names(other) == [] and not site_verifier(other).root_in_doubt
