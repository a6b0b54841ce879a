"""A joint's id comes from its exact names, so a name that only looks the same would make a second joint."""

from lockfit.assistant.logbook.job_index import joint_id
from lockfit.assistant.logbook.store import Logbook
from lockfit.procedures.text.lookalikes import likeness


def registered_names(logbook: Logbook, machine: str, position: str) -> tuple[str, str]:
    """The machine and position of the joint that looks like these. They stay as typed if they name one, or none."""
    if not machine or logbook.query("SELECT 1 FROM joints WHERE id = ?", (joint_id(machine, position),)):
        return machine, position
    look = likeness(machine), likeness(position)
    machines = [name for (name,) in logbook.query("SELECT DISTINCT machine FROM joints") if likeness(name) == look[0]]
    sql = f"SELECT machine, position FROM joints WHERE machine IN ({', '.join('?' * len(machines))}) ORDER BY id"
    alike = ((name, place) for name, place in logbook.query(sql, machines) if likeness(place) == look[1])
    return next(alike, (machine, position))
