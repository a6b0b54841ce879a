"""Small sections that show which gap is meant. They carry symbols only; a legend names the parts.

They are schematic, drawn from the wording of D.2 and C.3 and not from the standard's figures. The screws sit in the
outer sleeve's flange: D.2.2.4 pushes the inner ring out from there.
"""

DRAWINGS = {
    "gap_s1": (
        "▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒",
        "███████████████│◄─ S_1 ─►│▒▒▒▒▒",
        "███████████████╞═════════╪═════╣ A",
        "██████████═════╪═════════╪═════╣ P",
    ),
    "gap_se": (
        "▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒",
        "███████████│◄─ S_e ─►╞═══╪═════╣ A",
        "███████████│             │▒▒▒▒▒",
        "██████═════╪═════════════╪═════╣ P",
    ),
    "gap_s": (
        "▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒",
        "██████████████ │▒▒▒▒│◄─ S ─►║",
        "█████████══════╪════╪═══════╣ P",
        "██████████████ │▒▒▒▒│       ║",
    ),
    "dimension_a": (
        "░░░░░░░░░░░░░░░░░░░░│◄─ a ─►│",
        "   ▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒│",
        "   ███████████████████  ▒▒▒▒│",
    ),
    "flange": (
        "░░░░░░░░░░░░░░░░│◄─ X ─►│████",
        "░░░░░░░░░░░░░░░░╞═══════╪════╣",
        "░░░░▒▒▒▒▒▒▒▒▒▒███████████████",
    ),
}
