"""`lockfit select` and `lockfit design`."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from lockfit.assistant.cli.base import (
    NEGATIVE_ANSWER,
    NUMBER,
    Command,
    Group,
    echo,
    echo_json,
    echo_table,
    json_option,
)
from lockfit.assistant.folder import DataFolder
from lockfit.assistant.language import current_language, say
from lockfit.assistant.parts import load_catalogue
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.numbers import show_number
from lockfit.procedures.selection.candidate import Candidate
from lockfit.procedures.selection.choice import Selection, select
from lockfit.procedures.selection.working import NoFit, Working, not_read, readable
from lockfit.procedures.values import Value


def _number(name: str, required: bool = False) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option(_flag(name), type=NUMBER, required=required, help=f"selection.help.{name}")


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


@click.command("select", cls=Command, help="selection.help.select")
@_number("shaft", required=True)
@_number("torque")
@_number("axial")
@_number("radial")
@_number("power")
@_number("speed")
@_number("service_factor")
@click.option("--keyway", is_flag=True, help="selection.help.keyway")
@_number("temperature")
@_number("hub_yield")
@_number("hub_od")
@click.option("--hub-form", metavar="A|B|C", help="selection.help.hub_form")
@_number("shaft_yield")
@_number("shaft_bore")
@_number("max_count")
@click.option("--type", metavar="TYPE", help="selection.help.type")
@click.option("--working", "with_working", is_flag=True, help="selection.help.working")
@json_option
def select_command(with_working: bool, as_json: bool, **options: Any) -> int:
    with _answering(as_json):
        selection = select(**_given(options), catalogue=load_catalogue(DataFolder.default()))
    if as_json:
        echo_json(selection.to_json(current_language()))
    else:
        _echo_selection(selection, with_working)
    return 0 if selection.candidates else NEGATIVE_ANSWER


@click.group("design", cls=Group, help="selection.help.design")
def design() -> None:
    pass


@design.command("zj1", help="selection.help.zj1")
@_number("shaft", required=True)
@_number("torque", required=True)
@_number("axial")
@_number("hub_od", required=True)
@_number("hub_yield", required=True)
@click.option("--bolt", required=True, metavar="SIZE", help="selection.help.bolt")
@_number("grade", required=True)
@click.option("--clamp", default="hub", metavar="hub|shaft-end", help="selection.help.clamp")
@_number("flange_yield")
@json_option
def zj1(clamp: Any, as_json: bool, **options: Any) -> None:
    from lockfit.procedures.selection.flange import design_zj1

    with _answering(as_json):
        catalogue = load_catalogue(DataFolder.default())
        joint = design_zj1(**_given(options), clamp=clamp.replace("-", "_"), catalogue=catalogue)
    if as_json:
        echo_json(joint.to_json(current_language()))
        return
    bolting = {"bolts": joint.bolts, "bolt": joint.bolt, "grade": joint.grade, "torque": joint.Ma_Nm}
    echo(Text("selection.show.zj1", count=joint.count, designation=joint.part.designation, **bolting))
    _echo_unconfirmed(joint.job_values())
    _echo_working(joint.working)


@design.command("hydraulic", help="selection.help.hydraulic")
@click.argument("designation", nargs=-1, required=True)
@_number("hub_yield", required=True)
@_number("oil")
@_number("torque")
@_number("axial")
@_number("hub_od")
@json_option
def hydraulic(designation: tuple[str, ...], as_json: bool, **options: Any) -> None:
    from lockfit.procedures.selection.hydraulic import design_hydraulic

    with _answering(as_json):
        joint = design_hydraulic(load_catalogue(DataFolder.default()).find(" ".join(designation)), **_given(options))
    if as_json:
        echo_json(joint.to_json(current_language()))
        return
    hub = {"smallest": joint.hub_od_min_mm, "hub": joint.hub_od_mm, "travel": joint.Se_mm}
    name = joint.part.designation
    echo(Text("selection.show.hydraulic", designation=name, oil=joint.oil_MPa, torque=joint.Mt_kNm, **hub))
    _echo_unconfirmed(joint.job_values())
    _echo_working(joint.working)


def _given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


@contextmanager
def _answering(as_json: bool) -> Iterator[None]:
    """A design that does not exist is an answer, not bad input; a refused field is named by its option too."""
    try:
        yield
    except NoFit as refusal:
        if as_json:
            echo_json({"problem": say(refusal.text)})
        else:
            echo(refusal.text)
        raise click.exceptions.Exit(NEGATIVE_ANSWER) from refusal
    except LockfitError as error:
        field = error.text.params.get("field")
        if isinstance(field, Text) and field.key.startswith("selection.field."):
            error.text.params["field"] = f"{_flag(field.key.rpartition('.')[2])}, {say(field)}"
        raise


def _echo_selection(selection: Selection, with_working: bool) -> None:
    candidates = selection.candidates
    if with_working:
        _echo_lines(selection.working)
    else:
        echo(Text("selection.show.required", force=selection.required_kN))
    echo()
    if candidates:
        _echo_candidates(candidates)
    else:
        echo(Text("selection.show.nothing_fits"))
    _echo_list(Text("selection.show.rejected"), _rejections(selection))
    own_notes = () if with_working else _by_text((c.part.designation, n) for c in candidates for n in c.working.notes)
    _echo_list(Text("selection.show.notes"), [*selection.working.notes, *own_notes])
    if with_working:
        for candidate in candidates:
            _echo_candidate(candidate)
    elif candidates:
        echo()
        echo(Text("selection.show.see_working"))


def _echo_candidates(candidates: list[Candidate]) -> None:
    columns: dict[Text | str, list[str]] = {
        Text("selection.show.part"): [c.part.designation + (" *" if c.marks else "") for c in candidates],
        Text("selection.show.count"): [str(c.count) for c in candidates],
        "M_t kN·m": [_shown(c.part.number("Mt_kNm")) for c in candidates],
        "F_t kN": [_shown(c.part.number("Ft_kN")) for c in candidates],
        Text("selection.show.margin"): [_percent(c.margin) for c in candidates],
        Text("selection.show.hub"): [_shown(c.hub_od_min_mm) for c in candidates],
        Text("selection.show.bore"): [_shown(c.bore_max_mm) for c in candidates],
    }
    filled = {heading: cells for heading, cells in columns.items() if set(cells) != {_shown(None)}}
    echo_table([list(filled), *zip(*filled.values(), strict=True)])
    if any(candidate.marks for candidate in candidates):
        echo(Text("selection.show.marked"))


def _echo_candidate(candidate: Candidate) -> None:
    echo(f"\n{candidate.count} × {candidate.part.designation}")
    for check in candidate.checks:
        figures = {"capacity": readable(check.capacity), "demand": readable(check.demand), "unit": check.unit}
        echo("  " + say(Text("selection.show.check", name=check.name, margin=_percent(check.margin), **figures)))
    _echo_working(candidate.working)


def _rejections(selection: Selection) -> list[str]:
    without_size_last = sorted(selection.rejected, key=lambda rejection: rejection.part is None)
    return _by_text((part.designation if part else type, reason) for type, part, reason in without_size_last)


def _by_text(remarks: Iterable[tuple[str, Text]]) -> list[str]:
    """Each remark once, after the names of all that it applies to."""
    names: dict[str, list[str]] = {}
    for name, remark in remarks:
        names.setdefault(say(remark), []).append(name)
    return [f"{', '.join(each)}: {remark}" for remark, each in names.items()]


def _echo_unconfirmed(values: dict[str, Value]) -> None:
    if keys := not_read(values):
        echo(Text("selection.show.confirm", names=[Text(f"selection.job.{key}") for key in keys]))


def _echo_working(working: Working) -> None:
    echo()
    _echo_lines(working)
    _echo_list(Text("selection.show.notes"), working.notes)


def _echo_lines(working: Working) -> None:
    for line in working.lines:
        heading = f"{say(line.name)} [{say(line.clause)}]"
        echo(f"{heading}\n    {line.equation}" if line.numbers else f"{heading}: {line.equation}")


def _echo_list(heading: Text, items: Iterable[Text | str]) -> None:
    if lines := [f"- {say(item)}" for item in items]:
        echo("\n".join(["", say(heading), *lines]))


def _shown(number: float | None) -> str:
    return "—" if number is None else show_number(number)


def _percent(margin: float) -> str:
    return f"+{show_number(100 * margin, 1)} %"
