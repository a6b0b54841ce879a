"""`lockfit sequence`."""

import click

from lockfit.assistant.cli.base import Command, echo, echo_json, json_option
from lockfit.procedures.catalogue.screw_order import MAX_SCREWS, cross_order
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import parse_count


@click.command("sequence", cls=Command, help="cli.sequence", context_settings={"ignore_unknown_options": True})
@click.argument("screws")
@click.option("--slit", is_flag=True, help="cli.slit")
@json_option
def sequence(screws: str, slit: bool, as_json: bool) -> None:
    order = cross_order(parse_count(screws, Text("part.screw_count"), 1, MAX_SCREWS), slit=slit)
    if as_json:
        echo_json(order)
    else:
        echo("-".join(map(str, order)))
