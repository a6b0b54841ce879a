"""Rules that a site sets where the standard gives none. They are logged, and travel to the crew's other laptops."""

from dataclasses import asdict, dataclass

from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.steps import Settings

COUNTERSIGN_RULES = ("never", "deviations", "always")


@dataclass(frozen=True)
class SiteSettings:
    gap_tolerance_mm: float = Settings.gap_tolerance_mm
    oil_tolerance_percent: float = Settings.oil_tolerance_percent
    countersign: str = "never"
    check_months_indoor: int = 12
    check_months_outdoor: int = 6
    check_months_corrosive: int = 3


def site_settings(workspace: Workspace) -> SiteSettings:
    stored = {item.key: item.value["value"] for item in workspace.registers.items("setting")}
    return SiteSettings(**{name: stored.get(name, default) for name, default in asdict(SiteSettings()).items()})


def save_site_settings(workspace: Workspace, settings: SiteSettings) -> None:
    """Each setting is an item of its own, so that two laptops changing different ones keep both changes."""
    with workspace.logbook.transaction():
        before = asdict(site_settings(workspace))
        for name, value in asdict(settings).items():
            if value != before[name]:
                workspace.put("setting", name, {"value": value})
