"""A method in words."""

import json
from fractions import Fraction
from hashlib import sha256

from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method
from lockfit.procedures.methods.writing import method_table
from lockfit.procedures.quantities.numbers import show_number


def text_mark(method: Method) -> str:
    """Two laptops can each make a revision 2, and sign work by it, before they meet. This tells the texts apart."""
    keys = json.dumps(method_table(method), ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    return sha256(keys.encode()).hexdigest()[:4].upper()


def revision_name(method: Method) -> str:
    """`2 (3FA9)`. Empty for a method that is not in the register."""
    return f"{method.revision} ({text_mark(method)})" if method.revision else ""


def method_title(method: Method) -> Text:
    if not method.revision:
        return method.name
    return Text("method.with_revision", name=method.name, revision=method.revision, mark=text_mark(method))


def method_origin(method: Method) -> Text:
    return Text("method.with_source", name=method_title(method), source=method.source)


def share_text(share: Fraction | float) -> str:
    """`1/3`, `80 %`: a fraction only where a fitter would say one."""
    if isinstance(share, Fraction) and 1 < share.denominator <= 4:
        return str(share)
    return f"{show_number(float(share) * 100, 1)} %"


def differences(method: Method) -> list[Text]:
    """What it sets, a few words for each."""
    settings: dict[str, object] = {
        "stages": [share_text(share) if share < 1 else "1" for share in method.shares],
        f"order.{method.order}": method.order,
        "quarter_turns": method.quarter_turns,
        "over_torque": method.over_torque != 1 and share_text(method.over_torque),
        f"lubrication.{method.lubrication}": method.lubrication,
        "lubricant": method.lubricant,
        "rating": method.rating and share_text(method.rating),
        "shaft_fit": method.shaft_fit,
        "bore_fit": method.bore_fit,
        "roughness": method.roughness,
        "retorque": method.retorque_after_hours,
        "steps": len(method.steps),
    }
    return [Text(f"method.sets.{name}", value=value) for name, value in settings.items() if value]
