"""A job's procedure and outcome in words. A list of jobs needs these, and nothing else of the job core."""

from lockfit.procedures.messages import Text, has_message


def outcome_label(outcome: str, procedure: str = "") -> Text:
    """A procedure may have words of its own: a removal's outcome must not read as a verdict on the part."""
    own = f"job.outcome_of.{procedure}.{outcome}"
    return Text(own if has_message(own) else f"job.outcome.{outcome}")


def short_outcome_label(outcome: str, procedure: str = "") -> Text:
    """For a column of a list."""
    label = outcome_label(outcome, procedure)
    return Text("job.short.deviations") if label.key == "job.outcome.deviations" else label


def procedure_label(procedure: str) -> Text:
    return Text(f"job.procedure.{procedure}")
