"""The simulation's result in rows."""

from rmcdp.analysis.simulation import Outlook
from rmcdp.wording.measure import TextRow


def chance(share: float) -> str:
    """Never rounded to "0%" or "100%" unless it is."""
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def outlook_rows(outlook: Outlook) -> list[TextRow]:
    """Makes a row for each site, those most at risk first."""
    return [
        {
            "Site": site.site,
            "Chance of a cold joint": chance(site.cold_joint_chance),
            "Planned waiting": f"{site.planned:,} min",
            "Likely waiting": f"{site.waiting.mean:,} min",
            "On a bad day": f"{site.waiting.bad_day:,} min",
            "Likely queueing": f"{site.queueing.mean:,} min",
        }
        for site in sorted(outlook.sites, key=lambda site: (-site.cold_joint_chance, -site.waiting.bad_day))
    ]
