import ast
import inspect
import re
from pathlib import Path

from lockfit.assistant import tui
from lockfit.assistant.tui.destinations import destination


def test_every_destination_written_in_the_source_is_a_flow():
    names = {
        node.value
        for path in Path(tui.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and re.fullmatch(r"[a-z_.]+:[a-z_]+", str(node.value))
    }
    assert "site:show_site" in names
    assert [name for name in names if not inspect.iscoroutinefunction(destination(name))] == []
