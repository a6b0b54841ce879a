import pytest

from lockfit.procedures.text.line_breaks import may_break


@pytest.mark.parametrize(
    "marked", ["动|扳手：125 N·m", "检|查|（逐|颗），|再|拧。", "to |125 N·m |in |3 |passes", "码|1A2B-3C4D"]
)
def test_where_a_line_may_break(marked):
    text = marked.replace("|", "")
    assert "".join("|" * (at > 0 and may_break(text, at)) + text[at] for at in range(len(text))) == marked
