"""Made-up answers for demo jobs, so that they run through the same engine as real ones."""

from lockfit.assistant.use_cases.job import Job
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.steps import Field, Step


def answer_next(job: Job, *, screw_by_screw: bool = True) -> None:
    """Makes the one entry that a faultless job would get next. The caller sees to it that a wait is over."""
    progress = job.state.current
    if progress is None:
        job.finish()
    elif progress.phase == "set_wrench":
        job.confirm_wrench_setting()
    elif progress.phase == "screws":
        job.confirm_screw() if screw_by_screw else job.confirm_whole_pass()
    elif progress.phase == "ask_again":
        job.end_round(again=False)
    elif progress.phase != "answer":
        raise LockfitError("job.out_of_turn")
    elif progress.step.kind == "choose":
        job.choose(next(option.key for option in progress.step.options if option.verdict == "ok"))
    elif progress.step.kind == "measure":
        job.measure(good_readings(progress.step))
    else:
        job.acknowledge()


def good_readings(step: Step) -> dict[str, str]:
    return {field.name: f"{_good_reading(field):.3f}" for field in step.fields}


def _good_reading(field: Field) -> float:
    if field.target is not None:
        return field.target
    if field.low is not None:
        return field.low if field.high is None else (field.low + field.high) / 2
    if field.high is not None:
        return field.high * (50 if field.high_per else 0.5)
    return 100
