import pytest

from lockfit.assistant.logbook.joint_index import Listing
from lockfit.assistant.use_cases.joints.register import save_joint, search_joints
from lockfit.assistant.use_cases.printing.labels import joints_matching
from tests.workshop import start

MACHINES = (
    "Conveyor 1",
    "Conveyor 2",
    "Conveyor 12",
    "Förderband",
    "1号皮带机",
    "11号皮带机",
    "P–7",
    "P-70",
    "a[*]^",
    "สายพาน",
)


@pytest.fixture
def listed(workspace):
    with workspace.logbook.transaction():
        for machine in MACHINES:
            order = "WO-5" if machine == "Conveyor 2" else ""
            save_joint(workspace, Listing(machine, "drum 1", "ZJ2-100×145", order, installed_on="2025-12-13"))
    return workspace


def test_a_search_finds_what_it_names(listed):
    for typed, machines in {
        "Conveyor 1": ["Conveyor 1"],
        "drum conveyor 2": ["Conveyor 2"],
        "Conveyor 13": [],
        "conv": ["Conveyor 1", "Conveyor 2", "Conveyor 12"],
        "forderband": ["Förderband"],
        "FÖRDER zj2 100": ["Förderband"],
        "1号皮带机": ["1号皮带机"],
        "p-7": ["P–7"],
        "wo 5": ["Conveyor 2"],
        "[*]^": ["a[*]^"],
        "?": [],
    }.items():
        assert [joint.machine for joint in search_joints(listed, typed)] == machines, typed
    assert [joint[1] for joint in joints_matching(listed, "Conveyor 1")] == ["Conveyor 1"]


def test_jobs_are_searched_the_same_way(workspace):
    for machine in ("Förderband 1", "Förderband 2"):
        start(workspace, joint={"machine": machine})
    assert [job.machine for job in workspace.jobs.search("forderband 2")] == ["Förderband 2"]
