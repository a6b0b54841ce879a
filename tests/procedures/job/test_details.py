"""What each kind of work asks for, as the technician's guide has it."""

from lockfit.procedures.job.details import DETAILS, PRINTED, details_for
from lockfit.procedures.messages import Text


def names(details):
    return " ".join(detail.name for detail in details)


def test_what_each_kind_of_work_asks_for():
    assert {work: names(details_for(work)) for work in ("fit", "remove", "service", "inspect")} == {
        "fit": "machine position work_order serial environment",
        "remove": "machine position work_order serial",
        "service": "work_order",
        "inspect": "work_order",
    }


def test_only_what_belongs_to_one_joint_is_not_offered_again():
    offered = {detail.name: detail.offered_again for detail in DETAILS}
    assert offered == {"machine": True, "position": False, "work_order": True, "serial": False, "environment": True}
    assert names(detail for detail in DETAILS if detail.required) == "machine"


def test_their_words():
    assert [detail.label.render() for detail in PRINTED] == [
        "Machine",
        "Position",
        "Work order",
        "Part serial or batch",
    ]
    (chosen,) = set(DETAILS) - set(PRINTED)
    choices = [Text(f"job.{chosen.name}.{choice}").render() for choice in chosen.choices]
    assert choices == ["Indoors", "Outdoors or harsh", "Corrosive"]
