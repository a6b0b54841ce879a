import pytest

from lockfit.assistant.use_cases.methods.decoding import decoded
from tests.refusals import error_of

FILE = 'format = 1\nname = "{}"\n'.format


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "utf-8") for name in ("ɸ80 at 15 °C", "45˚", "ϕ60", "Вал", "축 조립")),
        *(("滚筒胀紧套 20 ℃", encoding) for encoding in ("gbk", "utf-16-le", "utf-16-be", "utf-32", "utf-8-sig")),
        ("15 °C ± 2", "cp1252"),
    ],
)
def test_a_name_is_read_as_it_was_typed(name, encoding):
    assert decoded(FILE(name).encode(encoding)) == FILE(name)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("ГОСТ", "cp1251"),
        ("Сборка вала", "cp1251"),
        ("축 조립 방법", "cp949"),
        ("20 °C", "cp949"),
        ("組立手順", "cp932"),
    ],
)
def test_another_code_page_never_turns_into_chinese(name, encoding):
    error = error_of(decoded, FILE(name).encode(encoding))
    assert (error.key, error.text.params["line"]) == ("method.save_as_utf8", 2)
