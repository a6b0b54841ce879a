"""`lockfit sheet`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from lockfit.assistant.cli.base import (
    LENGTH,
    NEGATIVE_ANSWER,
    NUMBER,
    PATH,
    Command,
    complete_designation,
    document_language_option,
    echo,
    echo_json,
    json_option,
    out_option,
)
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.laptop.language import say
from lockfit.procedures.catalogue.part import DESIGN_INPUTS
from lockfit.procedures.catalogue.screw_order import MAX_SCREWS
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import procedure_named, registry, usual
from lockfit.procedures.quantities.numbers import parse_count

if TYPE_CHECKING:
    from lockfit.reports.sheet.sheet import Sheet

_PROCEDURES = [name for name, procedure in registry().items() if procedure.has_sheet]
_SECOND_UNITS = {"none": "none", "lbf-ft": "lbf·ft", "kgf-m": "kgf·m"}


@click.command("sheet", cls=Command, help="sheet.help.command")
@click.argument("names", nargs=-1, metavar="DESIGNATION_OR_JOB...", shell_complete=complete_designation)
@out_option("sheet.help.out", required=True)
@click.option("--list", "list_file", type=PATH, metavar="FILE", help="sheet.help.list")
@click.option("--work-order", metavar="ORDER", help="plan.cli.work_order")
@click.option("--removal", is_flag=True, help="sheet.help.removal")
@click.option("--procedure", type=click.Choice(_PROCEDURES), help="sheet.help.procedure")
@click.option("--slit", is_flag=True, help="sheet.help.slit")
@click.option("--no-slit", is_flag=True, help="sheet.help.no_slit")
@click.option("--paper", type=click.Choice(("A4", "Letter"), case_sensitive=False), help="sheet.help.paper")
@document_language_option
@click.option("--second-unit", type=click.Choice(tuple(_SECOND_UNITS)), help="sheet.help.second_unit")
@click.option("--units", default="1", metavar="N", help="sheet.help.units")
@click.option("--runout", is_flag=True, help="sheet.help.runout")
@click.option("--method", metavar="NAME_OR_FILE", help="method.cli.use")
@click.option("--shaft-fit", metavar="FIT", help="method.cli.shaft_fit")
@click.option("--bore-fit", metavar="FIT", help="method.cli.bore_fit")
@click.option("--lubricant", metavar="TEXT", help="method.hint.lubricant")
@click.option("--ends", type=click.Choice(("drive", "non-drive")), help="method.cli.ends")
@click.option("--jacking-holes", metavar="N", help="sheet.help.jacking_holes")
@click.option("--value", "values", multiple=True, metavar="KEY=VALUE", help="sheet.help.value")
@click.option("--source", default="", metavar="TEXT", help="sheet.help.source")
@click.option("--hub-yield", type=NUMBER, help="selection.help.hub_yield")
@click.option("--hub-od", type=LENGTH, help="selection.help.hub_od")
@click.option("--torque", type=NUMBER, help="selection.help.torque")
@click.option("--axial", type=NUMBER, help="selection.help.axial")
@click.option("--radial", type=NUMBER, help="selection.help.radial")
@click.option("--bending", type=NUMBER, help="selection.help.bending")
@click.option("--shaft-yield", type=NUMBER, help="selection.help.shaft_yield")
@click.option("--shaft-bore", type=LENGTH, help="selection.help.shaft_bore")
@click.option("--keyway", is_flag=True, default=None, help="selection.help.keyway")
@click.option("--to-load", is_flag=True, default=None, help="selection.help.to_load")
@click.option("--oil", type=NUMBER, help="selection.help.oil")
@click.option("--bolt", metavar="SIZE", help="selection.help.bolt")
@click.option("--grade", type=NUMBER, help="selection.help.grade")
@click.option("--clamp", type=click.Choice(("hub", "shaft-end")), help="selection.help.clamp")
@click.option("--flange", type=click.Choice(("F", "H"), case_sensitive=False), help="sheet.help.flange")
@json_option
def sheet(names: tuple[str, ...], out: Path, list_file: Path | None, as_json: bool, **flags: Any) -> int:
    from lockfit.assistant.use_cases.printing.sheets import SheetOptions, find_sheets, read_names, write_sheets
    from lockfit.assistant.use_cases.work.sheets import order_sheets
    from lockfit.procedures.job.settings import Settings
    from lockfit.procedures.selection.working import NoFit

    if flags["slit"] and flags["no_slit"]:
        raise LockfitError("sheet.slit_or_not")
    holes = flags["jacking_holes"]
    procedure = procedure_named(flags["procedure"] or usual("remove" if flags["removal"] else "fit").name)
    if flags["removal"] and procedure.work != "remove":
        raise LockfitError("sheet.two_procedures")
    if holes is not None and "jacking_holes" not in procedure.asks:
        raise LockfitError("sheet.needs_flag", given="--jacking-holes", needed="--removal")
    if flags["values"] and not flags["source"].strip():
        raise LockfitError("sheet.needs_flag", given="--value", needed="--source")
    flags["ends"] = flags["ends"] and flags["ends"].replace("-", "_")
    drawing = {name: flags[name] for name in ("method", "shaft_fit", "bore_fit", "lubricant", "ends") if flags[name]}
    if drawing and "drawing" not in procedure.asks:
        raise LockfitError("method.cli.only_for_fitting", given=["--" + name.replace("_", "-") for name in drawing])
    flags["clamp"] = flags["clamp"] and flags["clamp"].replace("-", "_")
    design = (*DESIGN_INPUTS, "keyway", "to_load", "oil", "bolt", "grade", "clamp", "flange")
    options = SheetOptions(
        procedure.name,
        flags["slit"] if flags["slit"] or flags["no_slit"] else None,
        Settings(
            units=parse_count(flags["units"], "--units", 1, 4),
            runout=flags["runout"],
            jacking_holes=None if holes is None else parse_count(holes, "--jacking-holes", 0, MAX_SCREWS),
        ),
        {name: flags[name] for name in design if flags[name] is not None},
        dict(map(_key_and_value, flags["values"])),
        flags["source"],
        drawing,
        {name: "--" + name.replace("_", "-") for name in design},
    )
    if list_file and out.exists() and out.samefile(list_file):
        raise LockfitError("sheet.would_replace_list", path=out)
    workspace = open_workspace()
    listed = read_names(workspace, list_file) if list_file else []
    try:
        if flags["work_order"] is None:
            sheets, left_out = find_sheets(workspace, [*names, *listed], options), list[Text]()
        elif names or list_file or flags["procedure"] or options != SheetOptions(slit=options.slit):
            raise LockfitError("plan.sheets.order_alone")
        else:
            sheets, left_out = order_sheets(workspace, flags["work_order"], options.slit)
    except NoFit as refusal:
        echo_json({"problem": say(refusal.text)}) if as_json else echo(refusal.text)
        return NEGATIVE_ANSWER
    second_unit = _SECOND_UNITS.get(flags["second_unit"])
    path, pages = write_sheets(
        workspace,
        sheets,
        out.absolute(),
        language=flags["doc_lang"],
        paper=flags["paper"],
        second_torque_unit=second_unit,
    )
    (_report_json if as_json else _report)(sheets, path, pages, left_out)
    return 0


def _key_and_value(typed: str) -> tuple[str, str]:
    key, _, value = typed.partition("=")
    if not value.strip():
        raise LockfitError("sheet.bad_value", typed=typed[:40])
    return key.strip(), value


def _report_json(sheets: "list[Sheet]", path: Path, pages: list[int], left_out: list[Text]) -> None:
    from lockfit.assistant.use_cases.printing.sheets import unsettled_values

    described = [
        {
            "designation": sheet.plan.part.designation,
            "job": sheet.job or None,
            **{name: sheet.joint[name] for name in ("machine", "position") if sheet.joint.get(name)},
            "procedure": sheet.plan.procedure,
            "pages": count,
            "confirm": unsettled_values(sheet),
            "warnings": [say(warning) for warning in sheet.warnings],
        }
        for sheet, count in zip(sheets, pages, strict=True)
    ]
    echo_json(
        {
            "file": str(path),
            "pages": sum(pages),
            "sheets": described,
            **({"left_out": list(map(say, left_out))} if left_out else {}),
        }
    )


def _report(sheets: "list[Sheet]", path: Path, pages: list[int], left_out: list[Text]) -> None:
    from lockfit.assistant.use_cases.printing.sheets import remarks_on

    for remark in (*remarks_on(sheets), *left_out):
        echo(remark)
    echo(Text("sheet.written", sheets=len(sheets), pages=sum(pages), path=path))
