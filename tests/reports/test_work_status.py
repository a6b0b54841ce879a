from datetime import UTC, datetime

import pytest

from lockfit.procedures.messages import Frozen
from lockfit.reports.page.wording import Wording
from lockfit.reports.work_status import JointLine, WorkStatus, draw_status
from tests.pdf_tools import body_text, squeezed

INSTALL = Frozen("Install", "安装")
WHY = Frozen("Screw 3 is stripped: replace it by 2027-01-15", "3 号螺钉滑牙：须于 2027-01-15 前更换")


def shutdown(failed, joints=30):
    standings = ["failed"] * failed + ["done", "done", "open", "not_started"] * joints
    lines = [
        JointLine(f"Conveyor {n:02} / 头部滚筒 <b>", "ZJ2-100×145", [INSTALL], standing, "Li Wei", "2026-12-21")
        for n, standing in enumerate(standings[:joints], 1)
    ]
    lines[:failed] = [line._replace(exceptions=[WHY], fit_to_run=False) for line in lines[:failed]]
    return WorkStatus(["WO-7"], "Works", datetime(2026, 12, 21, 8, tzinfo=UTC), lines[::-1])


@pytest.mark.parametrize(
    ("failed", "lang", "paper"), [(2, "en", "A4"), (12, "zh", "Letter"), (30, "en", "Letter"), (15, "both", "Letter")]
)
def test_thirty_joints_are_all_on_one_page(failed, lang, paper):
    pdf = draw_status(shutdown(failed), Wording(lang), paper)
    text = body_text(pdf)
    assert b"/Count 1 " in pdf
    assert all(squeezed(f"Conveyor {n:02} / 头部滚筒 <b>") in text for n in range(1, 31))
    assert text.count("2027-01-15") == failed * (2 if lang == "both" else 1)


def test_the_figures_come_first_and_then_the_exceptions():
    text = body_text(draw_status(shutdown(2), Wording("en")))
    said = ("Joints done: 14 of 30. Not fit to run: 2.", "14 Done", "7 Open", "2 Failed", "7 Not started", "Do not run")
    places = [text.index(squeezed(words)) for words in (*said, "Conveyor 30")]
    assert places == sorted(places)


def test_a_larger_order_runs_on_and_loses_no_joint():
    text = body_text(draw_status(shutdown(3, 90), Wording("en")))
    assert text.count("Conveyor") == 93
