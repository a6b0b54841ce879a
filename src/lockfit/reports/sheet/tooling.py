"""The tool that fits a part's screws, bolts or nut."""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.messages import Text

# Width across flats in mm, by thread. Sockets: GB/T 70.1 (ISO 4762); M18, M22, M27 and M33, which it omits, by DIN 912.
_SOCKETS = {
    **{"M2.5": "2", "M3": "2.5", "M4": "3", "M5": "4", "M6": "5", "M8": "6", "M10": "8", "M12": "10", "M14": "12"},
    **{"M16": "14", "M18": "14", "M20": "17", "M22": "17", "M24": "19", "M27": "19", "M30": "22", "M33": "24"},
    **{"M36": "27"},
}
# Hexagon heads: ISO 4014, then DIN 931 where that differs. Both are still sold.
_HEADS = {
    **{"M5": "8", "M6": "10", "M8": "13", "M10": "16 (17)", "M12": "18 (19)", "M14": "21 (22)", "M16": "24"},
    **{"M18": "27", "M20": "30", "M22": "34 (32)", "M24": "36", "M27": "41", "M30": "46", "M36": "55"},
}


def tool_for(part: Part) -> tuple[Text, Text | str]:
    """The tool's name and its size, which is empty where the thread is unknown or in no table."""
    if part.family == "nut":
        return Text("sheet.tool.for_nut"), Text("sheet.tool.hook_spanner")
    # Annex C has hexagon-head bolts for a ZJ1's flange; CAPT's flanges have socket screws.
    hexagon_head = part.family == "shrink_disc" or part.type == "ZJ1"
    size = (_HEADS if hexagon_head else _SOCKETS).get(str(part.value("screw").value).partition("x")[0])
    return Text("sheet.tool.spanner" if hexagon_head else "sheet.tool.hex_key"), f"{size} mm" if size else ""
