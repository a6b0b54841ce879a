"""`lockfit audit`."""

from pathlib import Path

import click

from lockfit.assistant.cli.base import (
    NEGATIVE_ANSWER,
    PATH,
    Command,
    echo,
    echo_json,
    echo_table,
    json_option,
    progress_bar,
)
from lockfit.assistant.cli.session import open_workspace
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.language import say
from lockfit.procedures.errors import LockfitError


@click.command("audit", cls=Command, help="audit.command")
@click.option("--trust", type=PATH, metavar="ROOT.pem", help="audit.option.trust")
@click.option("--rebuild", is_flag=True, help="audit.option.rebuild")
@json_option
def audit(trust: Path | None, rebuild: bool, as_json: bool) -> int:
    from lockfit.assistant.use_cases.audit import findings, run

    folder = DataFolder.default()
    # Opening would make an empty logbook, and an audit of the wrong folder would pass.
    if not folder.logbook.is_file() and not folder.backups.is_dir():
        raise LockfitError("audit.no_logbook", path=folder.path)
    try:
        workspace = open_workspace()
    except LockfitError as error:
        if error.key != "logbook.corrupt":
            raise
        report = findings.Report()
        report.add_damage(findings.AuditFinding("database", error.text))
    else:
        with progress_bar() as progress:
            report = run.audit(workspace, progress, trust_file=trust, rebuild=rebuild)
    if as_json:
        counts = {name: getattr(report, name) for name in ("entries", "jobs", "documents", "root", "rebuilt")}
        listed = [{**vars(finding), "text": say(finding.text)} for finding in report.findings]
        remarks = [say(text) for text in report.remarks]
        echo_json({"valid": report.valid, "findings": listed, "total": report.count, "remarks": remarks, **counts})
    else:
        for line in findings.summary_lines(report):
            echo(line)
        echo_table([("!", line) for line in findings.finding_lines(report)] + [("-", line) for line in report.remarks])
    return 0 if report.valid else NEGATIVE_ANSWER
