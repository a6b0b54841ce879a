"""The guide in the architecture page is followed to the letter, and nothing else names a procedure."""

import ast
import re
from pathlib import Path

import lockfit
from lockfit.procedures.plans import registry
from tests.guide.recipes import add, copy_of_lockfit, pytest_says, recipe

SOURCE = Path(lockfit.__file__).parent


def test_one_module_and_its_words_make_a_procedure(tmp_path):
    pieces, copy = recipe("Adding a procedure"), copy_of_lockfit(tmp_path)
    assert [Path(path).suffix for path, _ in pieces] == [".py", ".toml", ".toml", ".toml"]
    for path, piece in pieces:
        add(copy / path, piece)
    assert "1 passed" in (said := pytest_says(tmp_path, Path(__file__).with_name("new_procedure_in_use.py"))), said


def test_nothing_outside_the_registry_compares_a_procedures_name():
    in_sql = re.compile(rf"procedure\b[^A-Za-z]*(IN\b)?[^A-Za-z]*'({'|'.join(registry())})'")

    def compares(node):
        if isinstance(node, ast.Compare) and "procedure" in ast.unparse(node):
            return any(isinstance(part, ast.Constant) and part.value in registry() for part in ast.walk(node))
        return isinstance(node, ast.Constant) and isinstance(node.value, str) and in_sql.search(node.value)

    found = [
        f"{path.name}:{node.lineno}"
        for path in SOURCE.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if compares(node)
    ]
    assert found == []
