"""Short ways to list, fetch and check the made-up organisation's joints."""

from lockfit.assistant.use_cases.joints.joint_jobs import check_request, record_check
from lockfit.assistant.use_cases.joints.register import find_joint, parse_joint, save_joint
from tests.workshop import CATALOGUE

ALL_WELL = {
    "isolate": "yes",
    "match": "yes",
    "confirm_values": "yes",
    "protection": "good",
    "corrosion": "none",
    "screws": "sound",
    "slip": "none",
}


def pulley(workspace):
    """The joint that `tests.workshop.request` names."""
    return find_joint(workspace, "Conveyor 3", "head pulley")


def listed(workspace, machine="Conveyor 3", position="head pulley", **typed):
    return save_joint(workspace, parse_joint(CATALOGUE, {"machine": machine, "position": position, **typed}))


def checked(workspace, joint=None, torques=None, typed=None, **findings):
    workspace.clock.pass_time(seconds=1)
    request = check_request(workspace, CATALOGUE, joint or pulley(workspace), {"wrench": "TW-1", **(typed or {})})
    if torques is None:
        torques = [] if {"screws", "slip"} & set(findings) else ["held"]
    return record_check(workspace, request, {**ALL_WELL, **findings}, torques)
