import pytest

from tests.joint_tools import listed
from tests.method_tools import method_text, saved, site_step


def test_the_built_in_methods_are_listed_before_anything_is_set_up(cli):
    assert [method["id"] for method in cli("methods", "--json").json] == ["quarter-half-full", "quarter-turns", "dry"]
    assert "干式安装" in cli("methods", "--lang", "zh").out


def test_the_template_can_be_added_and_each_change_is_a_revision(cli, workspace, tmp_path):
    path = tmp_path / "ours.toml"
    assert cli("methods", "template", "-o", path).status == 0
    assert [cli("methods", "add", path, "--json").json[key] for key in ("revision", "changed")] == [1, False]
    path.write_text(path.read_text(encoding="utf-8").replace("# bore_fit", "bore_fit"), encoding="utf-8")
    assert "revision 2" in cli("methods", "add", path).out
    assert cli("methods", "show", "OUR METHOD", "--json").json["bore_fit"] == "H7"
    assert "bore_fit" not in cli("methods", "show", "our-method", "--revision", "1").out
    assert "there already" in cli("methods", "template", "-o", path).err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "gbk"])
@pytest.mark.parametrize("name", ["不锈钢胀紧套干装", "干装", "甲 A 装"])
def test_a_file_is_read_however_notepad_saved_it(cli, workspace, tmp_path, encoding, name):
    path = tmp_path / "方法.toml"
    path.write_bytes(method_text('lubrication = "dry"', name).replace("\n", "\r\n").encode(encoding))
    assert cli("methods", "add", path, "--json").json["name"] == name


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (method_text("stages = [25, 50, 100]").encode(), "ours.toml: line 4, stages: "),
        (method_text(name="Größe prüfen").encode("cp1252"), "line 2 has characters"),
        (b"PK\x03\x04\x00\x00\x01", "not a text file"),
        (method_text(name="Fitted dry").encode(), "another method has it"),
        (method_text(name="Standard").encode(), "another method has it"),
    ],
)
def test_a_bad_file_adds_nothing(cli, workspace, tmp_path, content, said):
    (tmp_path / "ours.toml").write_bytes(content)
    ran = cli("methods", "add", tmp_path / "ours.toml")
    assert (ran.status, said in ran.err) == (2, True), ran.err
    assert len(cli("methods", "--json").json) == 3


def test_a_method_stays_while_it_is_a_default(cli, workspace):
    saved(workspace, site_step("hold"))
    listed(workspace)
    joint = ("--machine", "conveyor 3", "--position", "head pulley")
    assert cli("methods", "default", "ours", *joint).status == 0
    assert cli("methods", "--json").json[0]["default_for"] == ["Conveyor 3 / head pulley"]
    assert "Conveyor 3 / head pulley" in cli("methods", "withdraw", "ours").err
    cli("methods", "default", *joint)
    assert cli("methods", "withdraw", "ours").status == 0
    assert len(cli("methods", "--json").json) == 3
    assert "hold" in cli("methods", "show", "ours", "--revision", "1").out


def test_a_default_that_cannot_be_followed_is_refused_at_once(cli, workspace):
    assert "cannot be fitted dry" in cli("methods", "default", "dry", "--part", "ZJ19-200x260").err
