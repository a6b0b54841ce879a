"""The mutants that mutmut makes of a module, each as source text with a name that other edits leave alone."""

import ast
import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import chdir
from itertools import takewhile
from pathlib import Path
from textwrap import indent
from typing import NamedTuple

import libcst
from libcst.metadata import MetadataWrapper, WhitespaceInclusivePositionProvider
from mutmut.configuration import config
from mutmut.mutation.file_mutation import create_mutations

_SETTINGS = """
[tool.mutmut]
source_paths = ["src"]
# Every string is already changed to XXstringXX, and a change of case would tell nothing more.
disable_mutation_types = ["string.lower", "string.upper"]
# mypy proves that these lines are never reached.
do_not_mutate_patterns = ['^ +assert_never']
"""
_CONSTANT = re.compile(r"_?([A-Z][A-Z_]+|[a-z_]+)")
"""Not the name of a type."""
_WORDS_AROUND = 4


class Place(NamedTuple):
    """A function, a method or a constant."""

    name: str
    lines: range
    is_constant: bool = False


class Mutant(NamedTuple):
    name: str
    file: Path
    place: Place
    changed_lines: range
    source: str
    """Of its place, without decorators."""


def module_name(file: Path) -> str:
    return f"{file.parent.name}/{file.stem}"


def mutants_of(file: Path, only: Sequence[str] = ()) -> Iterator[Mutant]:
    """`only` names functions, classes, methods and constants."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("pyproject.toml").write_text(_SETTINGS, encoding="utf-8")
        config()
    # mutmut passes over whatever has a decorator, and so over every property.
    source = re.sub(r"(?m)^( *)@", r"\1#", file.read_text(encoding="utf-8"))
    lines, places, names = source.splitlines(keepends=True), _named(list(places_in(source)), only), Counter[str]()
    module, mutations, *_ = create_mutations(str(file), source)
    spans = MetadataWrapper(module, unsafe_skip_copy=True).resolve(WhitespaceInclusivePositionProvider)
    for mutation in mutations:
        start, end = spans[mutation.original_node].start, spans[mutation.original_node].end
        if not (place := next((place for place in places if start.line in place.lines), None)):
            continue
        new, first, stop = module.code_for_node(mutation.mutated_node), place.lines.start - 1, place.lines.stop - 1
        if isinstance(mutation.mutated_node, libcst.Match):
            new = indent(new, " " * mutation.source_span.start_column)
        before = "".join(lines[first : start.line - 1]) + lines[start.line - 1][: start.column]
        mutated = before + new + "".join(lines[end.line - 1 : stop])[end.column :]
        name = f"{module_name(file)} {place.name}: {_difference(''.join(lines[first:stop]), mutated)}"
        names[name] += 1
        name += f" ({names[name]})" * (names[name] > 1)
        yield Mutant(name, file, place, range(start.line, end.line + 1), mutated)


def places_in(source: str) -> Iterator[Place]:
    for node in ast.parse(source).body:
        match node:
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name):
                yield Place(name, _lines(node))
            case ast.ClassDef(name=name, body=body):
                methods = (item for item in body if isinstance(item, ast.FunctionDef))
                yield from (Place(f"{name}.{method.name}", _lines(method)) for method in methods)
            case ast.Assign(targets=[ast.Name(name)]) | ast.AnnAssign(target=ast.Name(name)):
                if _CONSTANT.fullmatch(name):
                    yield Place(name, _lines(node), is_constant=True)


def _named(places: list[Place], names: Sequence[str]) -> list[Place]:
    found = {name: [place for place in places if f"{place.name}.".startswith(f"{name}.")] for name in names}
    if unknown := [name for name in names if not found[name]]:
        raise LookupError(f"areas.py names {', '.join(unknown)}, which the file does not have")
    return [place for name in names for place in found[name]] or places


def _lines(node: ast.stmt) -> range:
    return range(node.lineno, (node.end_lineno or node.lineno) + 1)


def _difference(old: str, new: str) -> str:
    """Such as `if seconds «> → >=» 0`."""
    was, now = (re.findall(r" ?(?:\w+|[<>=!]=|\S)", " ".join(text.split())) for text in (old, new))
    start = _alike(was, now)
    end = _alike(was[start:][::-1], now[start:][::-1])
    taken, put = ("".join(words[start : len(words) - end]).strip()[:60] for words in (was, now))
    before, after = "".join(was[:start][-_WORDS_AROUND:]), "".join(was[len(was) - end :][:_WORDS_AROUND])
    return f"{before} «{taken} → {put}»{after}".strip()


def _alike(one: list[str], other: list[str]) -> int:
    """How many words they begin with in common."""
    return sum(takewhile(bool, map(str.__eq__, one, other)))
