"""Each offer with its evidence, in a dispatcher's words."""

from collections.abc import Sequence

from rmcdp.dayfile.day import Day
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.model.hours.traffic import RushHour
from rmcdp.review.learning.lessons import Evidence
from rmcdp.review.learning.offers import DriveFigure, SiteOffer, SpreadOffer, TrafficOffer
from rmcdp.review.learning.seen_loads import SeenLoad
from rmcdp.wording.measure import TextRow, listed


def basis(loads: Sequence[SeenLoad]) -> str:
    """Say what there is to learn from, and which stamps are lacking."""
    drives, unloadings = (
        sum(load.minutes(*stamps) is not None for load in loads)
        for stamps in (("left", "on_site"), ("unloading", "unloaded"))
    )
    days = counted(len({load.date for load in loads}), "day")
    text = f"{counted(drives, 'drive')} and {counted(unloadings, 'unloading')} were timed, on {days}."
    if not drives:
        text += " A drive needs the times at which the truck left the plant and came on site."
    if not unloadings:
        text += " A site's pace needs the times at which unloading began and ended."
    return text


def site_row(offer: SiteOffer, set_up: Day, *, on_a_free_road: bool) -> TextRow:
    """Give a row that reads "24 min in 9 loads" beside "15 min"."""
    figure, evidence = offer.figure, offer.evidence
    if isinstance(figure, DriveFigure):
        what = "Drive" + f" from {figure.plant}" * (len(set_up.plants) > 1) + ", out of the rush" * on_a_free_road
    else:
        what = f"Unloading {figure.volume(set_up.units):g} {set_up.volume_unit}"
    odd = f", {evidence.left_out:,} odd left out" if evidence.left_out else ""
    return {
        "Site": offer.site,
        "Figure": what,
        "Seen": f"{figure.minutes} min in {counted(evidence.loads, 'load')}",
        "You typed": f"{listed([str(minutes) for minutes in offer.typed])} min" if offer.typed else "nothing yet",
        "Based on": counted(evidence.days, "day") + odd,
    }


def _hours(spell: RushHour) -> str:
    return f"from {wall_clock(spell.start)} to {wall_clock(spell.end)}"


def _drives(evidence: Evidence) -> str:
    return f"{counted(evidence.loads, 'drive')} on {counted(evidence.days, 'day')}"


def traffic_sentence(offer: TrafficOffer) -> str:
    new = [spell for spell in offer.learned.spells if spell not in offer.typed.spells]
    typed = listed([f"{spell.percent}% {_hours(spell)}" for spell in offer.typed.spells]) or "none"
    if new:
        seen = listed([f"{spell.percent}% longer {_hours(spell)} ({_drives(offer.evidence[spell])})" for spell in new])
    else:
        gone = (spell for spell in offer.typed.spells if spell not in offer.learned.spells)
        seen = listed([f"no longer than usual {_hours(spell)} ({_drives(offer.evidence[spell])})" for spell in gone])
    kept = listed([_hours(spell) for spell in offer.learned.spells if spell not in new])
    return f"Drives took {seen}; you typed {typed}." + (f" Yours {kept} stays." if kept else "")


def spread_sentence(offer: SpreadOffer) -> str:
    parts = (("drives", offer.learned.travel, offer.travel), ("unloading", offer.learned.unload, offer.unload))
    seen = listed([f"{what} varied by {percent}% in {counted(by.loads, 'load')}" for what, percent, by in parts if by])
    if offer.typed:
        return f"From load to load, {seen}; you typed {offer.typed.travel}% and {offer.typed.unload}%."
    assumed = "".join(f" For {what}, {percent}% is assumed." for what, percent, by in parts if not by)
    return f"From load to load, {seen}; you typed nothing. With this, plans leave room for such delays.{assumed}"
