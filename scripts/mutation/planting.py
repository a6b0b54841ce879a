"""Puts a mutant into the running process. No file is changed."""

import inspect
import sys
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from types import FunctionType, ModuleType

from scripts.mutation.areas import SOURCE
from scripts.mutation.mutants import Mutant, places_in


def plant(mutant: Mutant) -> None:
    module, constants = module_of(mutant.file), constants_of(mutant.file)
    if mutant.place.is_constant:
        constants = constants | {mutant.place.name: mutant.source}
    else:
        _replace_function(module, mutant)
    for name, source in constants.items():  # one may be made from another, or by the changed function
        _replace_constant(module, name, source)
    for function in (*cached_functions(module), *cached_functions(sys.modules[module.__package__])):
        function.cache_clear()


@cache
def module_of(file: Path) -> ModuleType:
    return import_module(".".join(file.relative_to(SOURCE.parent).with_suffix("").parts).removesuffix(".__init__"))


@cache
def constants_of(file: Path) -> dict[str, str]:
    source = file.read_text(encoding="utf-8")
    lines, places = ["", *source.splitlines(keepends=True)], places_in(source)
    return {place.name: "".join(lines[number] for number in place.lines) for place in places if place.is_constant}


@cache
def holders_of(module: ModuleType, name: str) -> list[ModuleType]:
    """The modules that have imported a constant, and its own."""
    ours = (other for key, other in sys.modules.items() if key.startswith(("lockfit", "tests")))
    return [other for other in ours if vars(other).get(name) is vars(module)[name]]


def cached_functions(module: ModuleType) -> list:
    return [
        item for item in vars(module).values() if hasattr(item, "cache_clear") and item.__module__ == module.__name__
    ]


def _replace_constant(module: ModuleType, name: str, source: str) -> None:
    holders = holders_of(module, name)
    exec(source, vars(module))
    for holder in holders:
        setattr(holder, name, vars(module)[name])


def _replace_function(module: ModuleType, mutant: Mutant) -> None:
    owner, _, name = mutant.place.name.rpartition(".")
    made = {}
    exec(f"class {owner}:\n" * bool(owner) + mutant.source, vars(module), made)
    new = vars(made[owner])[name] if owner else made[name]
    old = _undecorated(vars(getattr(module, owner) if owner else module)[name])
    old.__code__, old.__defaults__, old.__kwdefaults__ = new.__code__, new.__defaults__, new.__kwdefaults__


def _undecorated(item: object) -> FunctionType:
    if isinstance(item, property):
        return item.fget
    return item.func if isinstance(item, cached_property) else inspect.unwrap(item)
