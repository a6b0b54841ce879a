import io
import socket
import sys
import threading

import pytest

from tests.simulators import Cable, Controller, until

needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")


@pytest.fixture
def tools(cli, workspace):
    for tool, kind in (("TW-1", "wrench"), ("M-7", "gauge"), ("P-1", "pressure")):
        assert cli("tools", "add", tool, "--kind", kind, "--from", 0, "--to", 200, "--calibrated", "2026-01-15").out
    return lambda *arguments: cli("tools", *arguments)


def figures(ran):
    return [(reading["value"], reading["unit"]) for reading in ran.json]


def test_listening_to_a_wrench_through_noise_and_an_outage_records_nothing(tools, workspace):
    def work():
        until(lambda: controller.tool.heard.count((64, 3)) == 2)
        controller.tighten(124)
        controller.send(b"\xff\x00noise")
        controller.tighten(60, type=2)
        until(lambda: not controller.tool.unacknowledged)
        controller.reachable = False
        controller.drop()
        controller.tighten(92, unit=2)
        controller.tighten(126)
        controller.reachable = True

    with Controller() as controller:
        assert tools("link", "tw-1", "open-protocol", controller.address).status == 0
        before = list(workspace.logbook.connection.iterdump())
        threading.Thread(target=work).start()
        ran = tools("listen", "TW-1", "--count", 3, "--json")
        until(lambda: (3, 1) in controller.tool.heard)
    assert figures(ran) == [(124, "N·m"), (124.735, "N·m"), (126, "N·m")]
    assert [reading["missed"] for reading in ran.json] == [False, True, True]
    assert "loosening" in ran.err and "No link to TW-1" in ran.err
    assert list(workspace.logbook.connection.iterdump()) == before


@needs_pty
@pytest.mark.parametrize(
    ("tool", "kind", "answers", "expected"),
    [
        ("M-7", "mitutoyo", {b"1": b"01A+0099.982\r"}, (99.982, "mm")),
        ("M-7", "sylvac", {b"?": b"+099.982\r"}, (99.982, "mm")),
        ("P-1", "crystal", {b"?P,U": b"     1500.\r\n       bar\r\n"}, (150, "MPa")),
    ],
)
def test_a_gauge_on_a_port_is_asked_and_the_port_can_be_opened_again(tools, tool, kind, answers, expected):
    with Cable(answers) as cable:
        tools("link", tool, kind, cable.address)
        assert [figures(tools("listen", tool, "--count", 1, "--json")) for _ in range(2)] == [[expected]] * 2


def test_a_bare_figure_is_in_the_scale_that_the_wrench_is_registered_with(tools, monkeypatch):
    tools("add", "TW-2", "--scale", "lbf·ft", "--from", 30, "--to", 150, "--calibrated", "2026-01-15")
    assert "taken as lbf·ft" in tools("link", "TW-2", "keyboard").out
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"100\n100 Nm\n")))
    assert figures(tools("listen", "TW-2", "--json")) == [(135.582, "N·m"), (100, "N·m")]


def test_a_pattern_is_built_from_a_typed_line(tools, monkeypatch):
    def listen(typed, *options):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed)))
        return tools("listen", "TW-1", *options)

    tools("link", "TW-1", "pattern")
    assert "Line: R;17;125,6;Nm" in listen(b"R;17;125,6;Nm\n").err
    linked = tools("link", "TW-1", "pattern", "--line", "R;17;125,6;Nm", "--value", "125,6")
    assert "R;{number};{value,};{unit}" in linked.out
    ran = listen(b"R;18;41,70;Nm\nbattery low\nR;19;10,0;kgf.m", "--count", 3)
    assert (ran.status, ran.out.split("\n")) == (1, ["41.7 N·m", "98.067 N·m", ""])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("link TW-9 keyboard", "not in the tool register"),
        ("link TW-1 sylvac COM3", "open-protocol, power-focus, tohnichi, keyboard, pattern"),
        ("link TW-1 open-protocol", "needs a host and a port"),
        ("link TW-1 open-protocol COM3", "needs a host and a port"),
        ("link TW-1 open-protocol 127.0.1:4545", "not a network address"),
        ("link TW-1 open-protocol 127.0.0.1:70000", "not a network address"),
        ("link TW-1 pattern 127.0.0.1", "not a network address"),
        ("link TW-1 tohnichi loop://", "needs a serial port"),
        ("link TW-1 tohnichi COM3 --port-settings fast", "baud rate"),
        ("link TW-1 keyboard COM3", "has none"),
        ("link TW-1 keyboard --unit mm", "lbf·ft"),
        ("link TW-1 keyboard --pattern {value}", "takes no pattern"),
        ("link TW-1 pattern --line 12.5", "--value"),
        ("listen TW-1", "not linked"),
        ("unlink TW-1", "not linked"),
    ],
)
def test_refusals(tools, arguments, words):
    ran = tools(*arguments.split())
    assert (ran.status, words in ran.err) == (2, True), ran.err
    assert "not linked" in tools("listen", "TW-1").err


def test_a_tool_that_is_not_there_is_an_error_that_names_the_cause(tools):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        tools("link", "TW-1", "open-protocol", f"127.0.0.1:{deaf.getsockname()[1]}")
        ran = tools("listen", "TW-1", "--json")
    assert (ran.status, ran.out, "Cannot reach TW-1 at 127.0.0.1" in ran.err) == (2, "", True)
    assert tools("unlink", "TW-1").status == 0 and "not linked" in tools("listen", "TW-1").err
