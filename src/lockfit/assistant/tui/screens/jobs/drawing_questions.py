"""The questions with which a job or a sheet takes the drawing's values. All are out of sight until asked for."""

from lockfit.assistant.tui.base.form import Question
from lockfit.assistant.use_cases.jobs.job_values import ENDS, LABELS
from lockfit.assistant.use_cases.methods.register import STANDARD, all_methods
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text


def drawing_questions(workspace: Workspace) -> list[Question]:
    methods = {id: method.name for id, method in all_methods(workspace).items()}
    choices = {
        "method": {"": Text("method.start.by_default"), STANDARD: Text("method.standard"), **methods},
        "ends": {first: Text(f"job.first_end.{first}" if first else "ui.no") for first in ENDS},
    }
    return [
        Question(
            name,
            label,
            unit="N·m" * (name == "torque"),
            choices=choices.get(name, {}),
            more=True,
            hint=Text(f"method.hint.{name}"),
        )
        for name, label in LABELS.items()
    ]
