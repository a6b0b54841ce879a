"""`lockfit verify`."""

import re
from pathlib import Path

import click

from lockfit.assistant.cli.base import NEGATIVE_ANSWER, PATH, Command, echo, echo_json, echo_table, json_option
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.language import say


class _Verify(Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Pasted text may start with a dash, as a list or a forwarded e-mail does. No option holds a space."""
        return super().parse_args(ctx, [f" {each}" if re.match(r"-[^=\s]*\s", each) else each for each in args])


@click.command("verify", cls=_Verify, help="cli.verify")
@click.argument("file_or_qr_text", nargs=-1, required=True, shell_complete=PATH.shell_complete)
@click.option("--trust", type=PATH, metavar="ROOT.pem", help="cli.trust")
@json_option
def verify(file_or_qr_text: tuple[str, ...], trust: Path | None, as_json: bool) -> int:
    from lockfit.assistant.use_cases.documents import verifying

    verdict = verifying.verify(DataFolder.default(), " ".join(file_or_qr_text), trust)
    problems, remarks = [say(text) for text in verdict.problems], [say(text) for text in verdict.remarks]
    if as_json:
        signers = [{**vars(signer), "time": signer.time.isoformat()} for signer in verdict.signers]
        claims = {name: getattr(verdict, name) for name in ("number", "designation", "outcome", "mode", "record_hash")}
        echo_json({"valid": verdict.valid, "problems": problems, "remarks": remarks, "signers": signers, **claims})
    else:
        echo(verifying.verdict_word(verdict))
        echo_table(verifying.verdict_lines(verdict))
        echo_table([("!", line) for line in problems] + [("-", line) for line in remarks])
    return 0 if verdict.valid else NEGATIVE_ANSWER
