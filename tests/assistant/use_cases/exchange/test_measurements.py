from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.site.settings import change_site_settings, site_settings
from lockfit.assistant.use_cases.tools.links import LinkRequest, link_of, parse_link, save_link
from lockfit.assistant.use_cases.tools.register import Tool, get_tool, save_tool
from lockfit.procedures.job import entry_kinds as kinds
from tests.assistant.use_cases.exchange.tools import carry
from tests.workshop import run_to, start


def test_measurements_and_their_tolerance_travel_but_a_link_does_not(crew):
    here, there, _ = crew
    save_tool(here, gauge := Tool("P-1", "pressure", 0, 200, "2026-01-15", "2027-01-15"))
    save_link(here, parse_link(here, LinkRequest("P-1", "crystal", "COM3")))
    change_site_settings(here, {"torque_tolerance_percent": "2"})
    job = run_to(start(here), "pass_full")
    job.confirm_wrench_setting()
    job.record(pull := kinds.Pull("pass_full", 1, job.progress.next_screw, kinds.Measurement(128, "TW-1", "raw", "R1")))
    carry(here, there)
    arrived = Job(there, job.id).state
    assert (arrived.last_action.data, arrived.findings[0].what) == (pull, "over_torque")
    assert (get_tool(there, "P-1"), link_of(there, "P-1")) == (gauge, None)
    assert site_settings(there).torque_tolerance_percent == 2
