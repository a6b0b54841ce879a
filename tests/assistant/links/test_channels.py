import pytest
from serial import SerialException

from lockfit.assistant.links.channels import cause_of

OPENING = "could not open port 'COM3': {}".format


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (OPENING("PermissionError(13, 'Access is denied.', None, 5)"), "port_taken"),
        (OPENING("FileNotFoundError(2, '系统找不到指定的文件。', None, 2)"), "no_port"),
        (OPENING("OSError(22, 'The semaphore timeout period has expired.', None, 121)"), "unreachable"),
        (OPENING("OSError(22, '找不到元素。', None, 1168)"), "unreachable"),
        ("ClearCommError failed (PermissionError(13, 'Access is denied.', None, 5))", "unplugged"),
        ("ClearCommError failed (PermissionError(13, '设备不识别此命令。', None, 22))", "unplugged"),
        ("WriteFile failed (OSError(22, 'The device is not connected.', None, 1167))", "unplugged"),
        ("Write timeout", "unreachable"),
    ],
)
def test_what_pyserial_says_on_windows_in_any_language(words, cause):
    assert cause_of(SerialException(words)).key == f"instrument.cause.{cause}"
