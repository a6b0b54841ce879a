"""`joints`, `joint`, `check`, `jobs`, `job` and `tools`. Commands run on the real clock."""

import pytest

from lockfit.assistant.use_cases.clock import confirm_clock
from lockfit.procedures.job.settings import Settings
from tests.workshop import finished, issue, start

FAN = ("Fan 1", "drive end")
SEEN = ("--wrench", "TW-1", "--isolated", "--matches", "--protection", "good", "--corrosion", "none")
SOUND = ("--screws", "sound", "--slip", "none")


@pytest.fixture
def fan(workspace, cli):
    return cli("joint", *FAN, "--add", "--part", "zj2 100 145", "--installed-on", "2020/4/1", "--json").json


def test_an_old_joint_falls_due_and_a_check_moves_the_date(fan, cli):
    assert (fan["status"], fan["check_due"], fan["history"]) == ("in_service", "2021-04-01", [])
    assert cli("joints", "--due-by", "2021-03-31", "--json").json == []
    assert "CHECK DUE 2021-04-01" in cli("joints", "--due", "fan").out
    ran = cli(
        "check", fan["id"].lower(), *SEEN, *SOUND, "--torque", "held", "--date", "2024-01-31", "--by", "李", "--json"
    )
    assert (ran.status, ran.json["outcome"]) == (0, "conforming")
    assert cli("joint", *FAN, "--environment", "corrosive", "--json").json["check_due"] == "2024-04-30"
    shown = cli("job", ran.json["id"]).out
    assert "Done on paper on 2024-01-31 by 李" in shown and "pass confirmed as a whole" in shown


def test_a_failed_check_is_a_negative_answer_and_stays_due(fan, cli):
    ran = cli("check", *FAN, *SEEN, "--screws", "sheared", "--slip", "moved", "--note", "screws 3 and 4")
    assert ran.status == 1 and "Not conforming" in ran.out
    assert [joint["status"] for joint in cli("joints", "--due", "--json").json] == ["failed"]
    assert "检查不合格" in cli("joint", *FAN, "--lang", "zh").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((*FAN, *SEEN, *SOUND), "--torque once for each"),
        ((*FAN, *SEEN, *SOUND, "--torque", "out-of-reach"), "--torque must be one of"),
        ((*FAN, *SEEN[:2], *SEEN[3:], *SOUND, "--torque", "held"), "--isolated is missing"),
        ((*FAN, *SEEN, "--screws", "loose", "--slip", "none", "--torque", "held"), "leave out --torque"),
        ((*FAN, *SEEN, *SOUND, "--torque", "held", "--date", "2099-01-01"), "has not come yet"),
        ((*FAN, *SEEN, *SOUND, "--torque", "held", "--which-screws", "3"), "no answer finds fault with a screw"),
        (
            (*FAN, *SEEN, *SOUND, "--torque", "turned", "--which-screws", "15"),
            "--which-screws: give numbers from 1 to 14",
        ),
        (("Fan 1", *SEEN, *SOUND, "--torque", "held"), "Similar: Fan 1 / drive end"),
    ],
)
def test_an_incomplete_check_records_nothing(fan, cli, arguments, cause):
    ran = cli("check", *arguments)
    assert ran.status == 2 and cause in ran.err
    assert cli("jobs", "--json").json == []


def test_each_of_several_assemblies_gets_its_own_result(workspace, cli):
    finished(workspace, joint={"machine": FAN[0], "position": FAN[1]}, settings=Settings(units=2))
    ran = cli("check", *FAN, *SEEN, *SOUND, "--torque", "out-of-reach", "--torque", "turned", "--json")
    answers = [entry["data"] for entry in cli("job", ran.json["id"], "--json").json["entries"]]
    choices = {data["step"]: data["choice"] for data in answers if "choice" in data}
    assert (ran.status, choices["reach@1"], choices["torque@2"], "torque@1" in choices) == (1, "no", "turned", False)


def test_a_check_names_the_screws_at_fault_in_each_assembly(workspace, cli):
    finished(workspace, joint={"machine": FAN[0], "position": FAN[1]}, settings=Settings(units=2))
    found = (*FAN, *SEEN, "--screws", "sheared", "--slip", "none")
    assert "--which-screws once for each" in cli("check", *found, "--which-screws", "3").err
    ran = cli("check", *found, "--which-screws", "", "--which-screws", "3,5-6", "--json")
    screws = cli("job", ran.json["id"], "--json").json["screws"]
    assert [(item["unit"], item["screw"]) for item in screws if item["state"] == "damaged"] == [(2, 3), (2, 5), (2, 6)]
    assert ran.status == 1 and "screws 3, 5, 6" in cli("job", ran.json["id"]).out


def test_a_joint_is_not_added_twice(fan, cli):
    assert "already" in cli("joint", "FAN  1", "Drive End", "--add").err


def test_a_recorded_installation_cannot_be_contradicted_by_a_listing(workspace, cli):
    job = finished(workspace)
    ran = cli("joint", "Conveyor 3", "head pulley", "--part", "ZJ3-100x145")
    assert ran.status == 2 and job.id in ran.err


def test_jobs_are_found_by_word_outcome_or_document(workspace, key, cli):
    done = finished(workspace)
    number, waiting = issue(done, key).number, start(workspace, joint={"machine": "风机"})
    practice = start(workspace, mode="practice")
    for arguments, job in (
        (["风机"], waiting),
        (["--outcome", "conforming"], done),
        ([number], done),
        (["--practice"], practice),
    ):
        assert [found["id"] for found in cli("jobs", *arguments, "--json").json] == [job.id]
    assert len(cli("jobs", "--limit", 1, "--json").json) == 1
    shown = cli("job", number, "--json").json
    assert [entry["hash"] for entry in shown["entries"]] == [entry.hash for entry in done.state.entries]
    assert shown["documents"] == [{"number": number, "kind": "installation_certificate", "status": "standing"}]
    assert number in cli("joint", "Conveyor 3", "head pulley").out
    assert cli("job", "NOPE").status == 2


def test_the_tool_register(workspace, cli):
    assert "--from" in cli("tools", "add", "TW-1", "--calibrated", "2020-02-29").err
    added = cli("tools", "add", "TW-1", "--from", "40,5", "--to", 200, "--calibrated", "2020-02-29", "--json").json
    assert (added["expires"], added["status"]) == ("2021-02-28", "expired")
    cli("tools", "add", "tw-1", "--calibrated", "2025-01-01", "--expires", "2099-01-01")
    assert "40.5–200 N·m  2025-01-01  2099-01-01   Valid" in cli("tools", "list").out
    confirm_clock(workspace, "2026-03-02")  # the command wrote by the real clock
    job = finished(workspace)
    assert cli("tools", "retire", "TW-1", "--json").json["status"] == "retired"
    (use,) = cli("tools", "used", "TW-1", "--since", "2026-03-02", "--json").json
    assert (use["id"], use["used_on"], use["position"]) == (job.id, "2026-03-02", "head pulley")
    assert "joints 0" in cli("tools", "used", "TW-1", "--since", "2026-03-03").out
    assert cli("tools", "retire", "TW-9").status == 2
