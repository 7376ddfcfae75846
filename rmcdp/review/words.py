"""A review in words and tables, the same on the page and in the report."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rmcdp.analysis.measure import ON_TIME_MINUTES
from rmcdp.analysis.money import Rates
from rmcdp.model.clock import wall_clock
from rmcdp.model.faults import counted
from rmcdp.review.day_review import DayReview, DayTotals, OrderReview, on_time
from rmcdp.review.learning.lessons import SiteKeys
from rmcdp.review.learning.seen_loads import CUBIC_METRES
from rmcdp.wording.measure import NOTHING, TextRow
from rmcdp.wording.money import money, what_is_counted

_ASSUMED = "~"
_ABOUT_ASSUMED = f"A figure with {_ASSUMED} rests on times that nobody saw."
_CHANGES = {"added": "added later", "moved": "time changed", "cancelled": "taken out"}


class ReviewFigure(NamedTuple):
    label: str
    actual: str
    planned: str | None
    difference: str | None
    """None where there is nothing fair to compare, or no difference."""

    @property
    def against_plan(self) -> str:
        return f"planned {self.planned}" + (f" ({self.difference})" if self.difference else "")


@dataclass(frozen=True)
class ReviewText:
    title: str
    headline: str
    figures: list[ReviewFigure]
    tables: dict[str, list[TextRow]]
    """By their headings."""
    notes: list[str]


def day_text(review: DayReview, rates: Rates, today: datetime.date) -> ReviewText:
    is_under_way = review.is_under_way(today)
    notes = _how_much_was_seen([review])
    if review.planned is None:
        notes.append("This day had no plan when its first load left, so it is held against the times asked for.")
    elif is_under_way:
        notes.append("The day is under way: the plan's figures are for all of it, the others for the loads so far.")
    rows = [_order_row(order, review.volume_unit, is_under_way=is_under_way) for order in review.orders]
    figures = _figures(review.actual, review.planned, rates, review.volume_unit, is_fair=not is_under_way)
    if _is_mostly_assumed([review]) or any(order.served and not order.served.all_was_seen for order in review.orders):
        notes.append(_ABOUT_ASSUMED)
    return ReviewText(
        title=", ".join(filter(None, [review.name, f"{_date(review.date)} {review.date:%Y}" if review.date else ""])),
        headline=("So far: " if is_under_way else "") + _headline(review.orders),
        figures=_marked(figures) if _is_mostly_assumed([review]) else figures,
        tables={"Each order, planned → actual": _without_empty_columns(rows)},
        notes=notes + _about_money(rates),
    )


def span_text(reviews: Sequence[DayReview], rates: Rates, today: datetime.date) -> ReviewText:
    """Word one or more dated days. The totals are of those that can be held against a plan, if there are any."""
    unit = reviews[-1].volume_unit
    reviews = [_in_unit(review, unit) for review in reviews]
    over = [review for review in reviews if not review.is_under_way(today)] or reviews
    compared = [review for review in over if review.planned]
    summed = compared or over
    actual = sum((review.actual for review in summed), DayTotals())
    planned = sum((review.planned for review in compared if review.planned), DayTotals()) if compared else None
    notes = _how_much_was_seen(reviews)
    if len(summed) < len(reviews):
        left_out = counted(len(reviews) - len(summed), "day")
        notes.append(f"The totals leave out {left_out} still under way or with no morning's plan.")
    figures = _figures(actual, planned, rates, unit, is_fair=not summed[0].is_under_way(today))
    if _is_mostly_assumed(summed):
        figures, notes = _marked(figures), [*notes, _ABOUT_ASSUMED]
    dates = sorted({review.date for review in reviews if review.date})
    return ReviewText(
        title=f"{' to '.join(dict.fromkeys(map(_date, (dates[0], dates[-1]))))} {dates[-1]:%Y}",
        headline=f"{counted(len(reviews), 'day')}: {_headline([one for day in reviews for one in day.orders])}",
        figures=figures,
        tables={
            "Each day, planned → actual": _without_empty_columns([_day_row(day, rates, today) for day in reviews]),
            "Each site, the longest waiting first": _site_rows(reviews),
        },
        notes=notes + _about_money(rates),
    )


def _date(date: datetime.date) -> str:
    return f"{date:%a} {date.day} {date:%b}"


def _headline(orders: Sequence[OrderReview]) -> str:
    punctual, seen = on_time(orders)
    if not seen:
        return "No first truck was seen to arrive, so it is not known which pours began on time."
    due = "promised" if any(order.promise for order in orders) else "asked for"
    text = (
        f"{punctual:,} of {counted(seen, 'pour')} had the first truck within {ON_TIME_MINUTES} min of the time {due}."
    )
    latest = max(orders, key=lambda order: order.late_minutes or 0)
    if unseen := sum(bool(one.served) and one.requested is not None for one in orders) - seen:
        text += f" For {unseen:,} more, no arrival is recorded."
    return text if punctual == seen else f"{text} The latest was {latest.site}, by {latest.late_minutes:,} min."


def _how_much_was_seen(reviews: Sequence[DayReview]) -> list[str]:
    left, seen = sum(day.loads_left for day in reviews), sum(day.loads_seen for day in reviews)
    fully = sum(day.loads_fully_seen for day in reviews)
    if fully == left:
        return ["Every load was seen from its arrival to its return."]
    parts = [f"{fully:,} seen from arrival to return"] * bool(fully) + [f"{seen - fully:,} seen in part"] * (
        seen > fully
    )
    parts += [f"{left - seen:,} only assumed from the plan"] * (left > seen)
    return [f"Of {counted(left, 'load')}: {', '.join(parts)}. What nobody saw counts as having taken its usual time."]


def _is_mostly_assumed(reviews: Sequence[DayReview]) -> bool:
    return 2 * sum(day.loads_fully_seen for day in reviews) < sum(day.loads_left for day in reviews)


def _marked(figures: list[ReviewFigure]) -> list[ReviewFigure]:
    """All but the volume rest on times."""
    volume, *others = figures
    return [volume, *(figure._replace(actual=_ASSUMED + figure.actual) for figure in others)]


def _about_money(rates: Rates) -> list[str]:
    return [f"The bill is at your rates of today{what_is_counted(rates)}."] if rates.given else []


def _bill(totals: DayTotals, rates: Rates) -> float:
    return sum(quantities.bill(rates).total for quantities in totals.quantities)


def _volume(amount: float) -> str:
    return f"{round(amount, 2):,.12g}"


def _figures(
    actual: DayTotals, planned: DayTotals | None, rates: Rates, unit: str, *, is_fair: bool
) -> list[ReviewFigure]:
    def figure(label: str, value: Callable[[DayTotals], float], text: Callable[[float], str]) -> ReviewFigure:
        if planned is None:
            return ReviewFigure(label, text(value(actual)), None, None)
        change = value(actual) - value(planned)
        difference = f"{'+' if change > 0 else '−'}{text(abs(change))}" if is_fair and change else None
        return ReviewFigure(label, text(value(actual)), text(value(planned)), difference)

    def minutes(count: float) -> str:
        return f"{count:,} min"

    def hours(count: float) -> str:
        return f"{count:,.1f} h"

    figures = [
        figure(
            "Delivered" if is_fair else "Sent",
            lambda day: round(day.volume, 2),
            lambda amount: f"{_volume(amount)} {unit}",
        ),
        figure("Sites waiting", lambda day: day.waiting_minutes, minutes),
        figure("Trucks standing", lambda day: day.standing_minutes, minutes),
        figure("Truck hours", lambda day: round(day.truck_minutes / 60, 1), hours),
    ]
    if actual.overtime_minutes or (planned and planned.overtime_minutes):
        figures.append(figure("Overtime", lambda day: round(day.overtime_minutes / 60, 1), hours))
    if rates.given:
        figures.append(figure("The bill", lambda day: round(_bill(day, rates)), lambda amount: money(amount, rates)))
    return figures


def _then_and_now(planned: str | None, actual: str | None) -> str:
    return (actual or NOTHING) if planned is None else f"{planned} → {actual or NOTHING}"


def _order_row(order: OrderReview, unit: str, *, is_under_way: bool) -> TextRow:
    promise, served, late = order.promise, order.served, order.late_minutes

    def marked(text: str, was_seen: bool) -> str:
        return text if was_seen else _ASSUMED + text

    def both(field: str) -> str:
        actual = marked(f"{getattr(served, field):,}", served.all_was_seen) if served else None
        return _then_and_now(f"{getattr(promise, field):,}" if promise else None, actual)

    delivered = _volume(served.volume if served else 0)
    has_ended = served is not None and (served.volume >= order.ordered or not is_under_way)
    return {
        "Order": order.site + (f" ({_CHANGES[order.change]})" if order.change else ""),
        "Customer": order.customer or NOTHING,
        "Asked for": NOTHING if order.requested is None else wall_clock(order.requested),
        "Promised": wall_clock(promise.begins) if promise else NOTHING,
        "First truck": marked(wall_clock(served.arrived), served.arrival_was_seen) if served else NOTHING,
        "Late": NOTHING if late is None else f"{late:,} min" if late else "no",
        "Finished": _then_and_now(
            wall_clock(promise.ends) if promise else None,
            marked(wall_clock(served.ended), served.end_was_seen) if served and has_ended else None,
        ),
        f"{'Sent' if is_under_way else 'Delivered'}, {unit}": (
            delivered if delivered == _volume(order.ordered) else f"{delivered} of {_volume(order.ordered)}"
        ),
        "Waiting, min": both("waiting"),
        "Standing, min": both("standing"),
    }


def _on_time_cell(orders: Sequence[OrderReview]) -> str:
    punctual, seen = on_time(orders)
    return f"{punctual:,} of {seen:,}" if seen else NOTHING


def _day_row(review: DayReview, rates: Rates, today: datetime.date) -> TextRow:
    def both(text: Callable[[DayTotals], str]) -> str:
        return _then_and_now(text(review.planned) if review.planned else None, text(review.actual))

    under_way = "(under way)" if review.is_under_way(today) else ""
    return {
        "Day": " ".join(filter(None, [_date(review.date) if review.date else "", review.name, under_way])),
        "On time": _on_time_cell(review.orders),
        f"Delivered, {review.volume_unit}": both(lambda day: _volume(day.volume)),
        "Waiting, min": both(lambda day: f"{day.waiting_minutes:,}"),
        "Standing, min": both(lambda day: f"{day.standing_minutes:,}"),
        "Truck hours": both(lambda day: f"{day.truck_minutes / 60:,.1f}"),
        "The bill": both(lambda day: money(_bill(day, rates), rates)) if rates.given else NOTHING,
        "Loads seen": f"{review.loads_seen:,} of {review.loads_left:,}",
    }


def _site_rows(reviews: Sequence[DayReview]) -> list[TextRow]:
    served = [order for review in reviews for order in review.orders if order.served]
    key, by_site = SiteKeys(order.site for order in served), defaultdict(list)
    for order in served:
        by_site[key(order.site)].append(order)

    def total(orders: Sequence[OrderReview], field: str) -> int:
        return sum(getattr(order.served, field) for order in orders)

    def row(orders: Sequence[OrderReview]) -> TextRow:
        late = [order.late_minutes for order in orders if order.late_minutes is not None]
        return {
            "Site": min((order.site for order in orders), key=len),
            "Orders": f"{len(orders):,}",
            "On time": _on_time_cell(orders),
            "Latest by": f"{max(late):,} min" if any(late) else NOTHING,
            f"Delivered, {reviews[0].volume_unit}": _volume(total(orders, "volume")),
            "Site waited, min": f"{total(orders, 'waiting'):,}",
            "Trucks stood, min": f"{total(orders, 'standing'):,}",
        }

    return [row(orders) for orders in sorted(by_site.values(), key=lambda orders: -total(orders, "waiting"))]


def _without_empty_columns(rows: list[TextRow]) -> list[TextRow]:
    used = {heading for row in rows for heading, text in row.items() if text != NOTHING}
    return [{heading: text for heading, text in row.items() if heading in used} for row in rows]


def _in_unit(review: DayReview, unit: str) -> DayReview:
    """Restate the volumes that a span adds up."""
    if review.volume_unit == unit:
        return review
    factor = CUBIC_METRES["us"] if unit == "m³" else 1 / CUBIC_METRES["us"]
    return replace(
        review,
        volume_unit=unit,
        actual=replace(review.actual, volume=review.actual.volume * factor),
        planned=review.planned and replace(review.planned, volume=review.planned.volume * factor),
        orders=tuple(
            replace(order, served=order.served and replace(order.served, volume=order.served.volume * factor))
            for order in review.orders
        ),
    )
