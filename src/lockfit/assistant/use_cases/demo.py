"""A made-up job, run through the real engine in a data folder of its own."""

import time
from pathlib import Path

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.language import t
from lockfit.assistant.use_cases.instruments.intake import measurement_of
from lockfit.assistant.use_cases.instruments.simulated import simulated_pull
from lockfit.assistant.use_cases.jobs.made_up import answer_next, with_made_up_values
from lockfit.assistant.use_cases.jobs.new_job import JobRequest, start_job
from lockfit.assistant.use_cases.keys.identity import found_organisation, signing_key
from lockfit.assistant.use_cases.records.documents import Document, write_document
from lockfit.assistant.use_cases.records.issuing import issue_document, job_draft
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.entry_kinds import Pull
from lockfit.procedures.job.pull_rules import spot_in_hand
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.steps import Wait
from lockfit.procedures.methods.method import Method, require_suited
from lockfit.procedures.plans import usual

PASSPHRASE = "sample-only"
_ORGANISATION = "Lockfit SAMPLE organisation"


def run_demo(
    folder: DataFolder,
    part: Part,
    passphrase: str,
    lang: str = "",
    *,
    measured: bool = False,
    method: Method | None = None,
) -> tuple[Document, Path]:
    """Leaves certificate.pdf and root.pem in the folder. Refuses a folder that holds real records.

    `measured` has a simulated wrench report each screw.
    """
    if method:
        require_suited(method, part)
    with Workspace(folder) as workspace:
        if not workspace.organisation:
            found_organisation(workspace, t("demo.technician"), _ORGANISATION, passphrase)
        elif workspace.organisation != _ORGANISATION:
            raise LockfitError("demo.real_folder", path=folder.path, organisation=workspace.organisation)
        key = signing_key(workspace, passphrase)
        joint = {"machine": t("demo.machine"), "position": t("demo.position"), "work_order": "SAMPLE-001"}
        request = JobRequest(
            usual("fit").name, part, joint, wrenches=("SAMPLE-TW1",), settings=Settings(method=method), mode="demo"
        )
        job = start_job(workspace, with_made_up_values(request, workspace.author.name, t("demo.source")))
        while not job.state.ended:
            step = job.state.current.step if job.state.current else None
            if isinstance(step, Wait) and not step.holds_load:
                time.sleep(step.seconds + 0.05)
            if measured and (spot := spot_in_hand(job.state)):
                job.record(Pull(*spot, measurement_of(simulated_pull(job))))
            else:
                answer_next(job)
        document = issue_document(workspace, job_draft(workspace, job.id), key, lang=lang)
        return document, write_document(workspace, document, folder.path / "certificate.pdf")
