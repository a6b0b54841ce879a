"""Only `logbook/` knows the tables, so that a change of one is made, and its query plans are judged, in one place."""

import ast
import re
from pathlib import Path

import pytest

import lockfit

SOURCE = Path(lockfit.__file__).parent
SQL = re.compile(
    r"\b(SELECT\b|INSERT (OR|INTO)|UPDATE \w+ SET|DELETE FROM|(CREATE|DROP|ALTER) (TEMP|TABLE|INDEX|UNIQUE)|PRAGMA"
    r"|ATTACH\b|DETACH\b|WHERE\b|ORDER BY|GLOB\b|IN \()|\w (=|!=|[<>]=?) \?"
)
TAKE_SQL = {"query", "column", "value", "iterate", "where", "execute", "executemany", "executescript"}


def sql_in(code):
    """Texts that read as SQL, imports of SQLite, and calls that would run SQL."""
    for node in ast.walk(ast.parse(code)):
        match node:
            case ast.Constant(value=str(text)) if SQL.search(text):
                yield text
            case ast.Import() | ast.ImportFrom() if re.match(r"(import|from) sqlite", ast.unparse(node)):
                yield ast.unparse(node)
            case ast.Attribute(attr=name) if name in TAKE_SQL:
                # Widgets have a `query` too, and parts a `value`.
                is_on_logbook = re.search(r"(logbook|connection|\.db)$", ast.unparse(node.value))
                if is_on_logbook or name in ("iterate", "where"):
                    yield ast.unparse(node)


def test_no_module_outside_the_logbook_has_sql_but_for_the_sync_servers_own():
    outside = (path for path in SOURCE.rglob("*.py") if "logbook" not in path.relative_to(SOURCE).parts)
    found = {path.name: sql for path in outside if (sql := list(sql_in(path.read_text(encoding="utf-8"))))}
    postgresql = found.pop("server.py")
    assert found == {}
    assert not [text for text in postgresql if re.search("logbook|sqlite", text)]


@pytest.mark.parametrize(
    "code",
    [
        'sql = f"SELECT {columns} FROM jobs"',
        'condition = "joint = ?"',
        "workspace.jobs.where(condition)",
        "query = self._logbook.query",
        "rows = own.iterate(sql)",
        "import sqlite3",
    ],
)
def test_each_way_of_writing_it_is_seen(code):
    assert list(sql_in(code))
