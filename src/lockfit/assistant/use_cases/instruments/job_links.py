"""Which of this laptop's links a job has a use for at the moment, and which of them typed a line."""

from collections.abc import Sequence
from dataclasses import replace

from lockfit.assistant.use_cases.instruments.links import link_of
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.procedures.job.steps import Tighten, fields_of
from lockfit.procedures.quantities.units import base_of
from lockfit.procedures.tools.link_kinds import Link
from lockfit.procedures.tools.reading import Fault, Reading


def pass_in_view(job: Job) -> Tighten | None:
    """The pass in hand or the next. After the last it is still that one, whose missed results may yet come."""
    state = job.state
    passes = [step for step in state.steps if isinstance(step, Tighten) and step.torque]
    to_do = (step for step in passes if step.id not in state.progress or not state.progress[step.id].done)
    return next(to_do, passes[-1] if passes else None)


def wrench_link(job: Job) -> Link | None:
    step = None if job.state.ended or job.state.paper else pass_in_view(job)
    link = link_of(job.workspace, step.wrench) if step else None
    return replace(link, tool=step.wrench) if link and step else None


def gauge_links(job: Job) -> list[Link]:
    """Of the job's gauges that measure what the step in hand asks for."""
    state = job.state
    units = {field.unit for field in fields_of(state.current.step)} if state.current and not state.paper else set()
    found = ((tool, link_of(job.workspace, tool.id)) for tool in state.tools if units and tool.kind != "wrench")
    return [replace(link, tool=tool.id) for tool, link in found if link and base_of(link.unit) in units]


def typed_by(job: Job, links: Sequence[Link], line: str) -> tuple[str, Reading] | None:
    """A typed line does not say who typed it. The tool is left blank if more than one of them may have."""
    ranges = {tool.id: (tool.low, tool.high) for tool in job.state.tools}

    def is_in_range(tool: str, reading: Reading) -> bool:
        low, high = ranges[tool]
        return (low is None or low <= reading.value) and (high is None or reading.value <= high)

    read = [(link.tool, reading) for link in links if not link.address for reading in link.typed(line)[:1]]
    legible = [(tool, reading) for tool, reading in read if reading.fault is not Fault.UNREADABLE]
    likely = [found for found in legible if is_in_range(*found)] or legible
    if len(likely) > 1:
        return ("", likely[0][1]) if len({reading.value for _, reading in likely}) == 1 else None
    return likely[0] if likely else None
