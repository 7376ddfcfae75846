"""The simulation's result in words and rows."""

from rmcdp.analysis.simulation import RISKY_CHANCE, Outlook, SiteOutlook
from rmcdp.dayfile.day import SpreadRecord
from rmcdp.wording.measure import TextRow

ALLOW_FOR_DELAYS = "Allow for ordinary delays"
DELAYS_HELP = (
    "No drive or unloading takes exactly its usual time. With this on, the plan sends some trucks a little early and "
    "leaves slack between trips. It may look worse on paper, but does better on the road."
)
SPREAD_HELP = "About two in three are off by less than this, and a few by much more."


def chance(share: float) -> str:
    """Never rounded to "0%" or "100%" unless it is."""
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def likely_means(spread: SpreadRecord) -> str:
    return (
        f"“Likely” is the average of many simulated days, on the assumption that drives vary by ±{spread.travel}% "
        f"and unloading by ±{spread.unload}%."
    )


def risk(site: SiteOutlook) -> str:
    """Says what may befall a pour that is at risk."""
    waits = f"on a bad day it waits {site.waiting.bad_day - site.planned:,} min more than planned"
    if site.cold_joint_chance < RISKY_CHANCE:
        return waits
    return f"{chance(site.cold_joint_chance)} chance of a cold joint, and {waits}"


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
        for site in sorted(outlook.sites, key=lambda site: site.risk, reverse=True)
    ]
