import ast
import re
from pathlib import Path
from string import Formatter

import pytest

import lockfit
from lockfit.procedures.messages import FOLDER, Text, area_messages, has_message

AREAS = sorted(path.stem for path in FOLDER.glob("*.toml"))
SOURCES = sorted(Path(lockfit.__file__).parent.glob("*/**/*.py"))
FILE_ENDINGS = {"pdf", "json", "pem", "csv", "db", "xlsx", "p12", "toml", "tcss", "txt", "jsonl", "zip"}


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


@pytest.mark.parametrize("area", AREAS)
def test_every_message_has_both_languages_with_the_same_placeholders(area):
    for name, (english, chinese) in area_messages(area).items():
        assert english and chinese, name
        assert placeholders(english) == placeholders(chinese), name
        prose = re.findall(r"[a-z]{3,}", re.sub(r"\{\w+\}", "", english))
        assert len(prose) < 3 or re.search("[\u4e00-\u9fff]", chinese), f"{name} is not translated"


def test_every_key_written_in_the_source_exists():
    key = re.compile(rf"({'|'.join(AREAS)})(\.\w+)+")
    missing = [
        f"{path.name}: {node.value}"
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and key.fullmatch(node.value)
        if node.value.rpartition(".")[2] not in FILE_ENDINGS and not node.value.endswith("_")
        if not has_message(node.value) and not has_message(f"{node.value}.title")
    ]
    assert missing == []


def test_parameters_are_put_into_the_same_language_and_user_text_is_not_a_template():
    nested = Text("error.cannot_read", path="{x} [b]", cause=Text("error.cause.disk_full"))
    assert nested.render("zh") == "无法读取 {x} [b]：磁盘已满。"
