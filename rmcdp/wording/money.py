"""Amounts of money, and how they are counted."""

from math import floor

from rmcdp.analysis.by_rates import is_planned_by
from rmcdp.analysis.money import Bill, Rates
from rmcdp.dayfile.day import Day
from rmcdp.wording.measure import NOTHING, TextRow, listed, weighing


def fleets_in_money(day: Day, rates: Rates) -> str:
    """Says what a comparison of fleets by their bills leaves out."""
    if is_planned_by(day, rates):
        return "Owning a truck is not counted."
    return "Owning a truck is not counted. This day is not planned by your rates, so treat close sums as equal."


def money(amount: float, rates: Rates, decimals: int = 0) -> str:
    figure, currency = f"{abs(amount):,.{decimals}f}", rates.currency.strip()
    text = f"{currency}{figure}" if currency in ("$", "£", "€") else f"{figure} {currency}".strip()
    return f"−{text}" if round(amount) < 0 else text


def hours(count: float) -> str:
    return f"{count:,.2f} h".replace("-", "−")


def breakdown(bill: Bill, rates: Rates, volume_unit: str) -> str:
    """Itemises a bill, such as "2.00 h of trucks at $60 ($120) and 0.25 h of waiting at $120 ($30)"."""
    declined = f"{bill.declined_volume:,.6g} {volume_unit} declined"
    driving = "driving and standing" if bill.standing_hours else "driving"
    waiting = "waiting" if bill.waiting_hours == bill.plain_waiting_hours else "weighted waiting"
    parts = (
        (f"{hours(bill.paid_hours)} of trucks", rates.truck_hour, bill.shifts),
        (f"{hours(bill.overtime_hours)} of overtime", bill.overtime and rates.overtime_hour, bill.overtime),
        (f"{hours(bill.driving_hours + bill.standing_hours)} of {driving}", rates.driving_hour, bill.driving),
        (f"{hours(bill.waiting_hours)} of {waiting}", rates.waiting_hour, bill.waiting),
        (declined, bill.declined and rates.declined_volume, bill.declined),
    )
    sums = _rounded_together([cost for _, _, cost in parts])
    priced = [
        f"{what} at {money(rate, rates, 2 if rate % 1 else 0)} ({money(cost, rates)})"
        for (what, rate, _), cost in zip(parts, sums, strict=True)
        if rate
    ]
    unpriced = f"; the {declined} has no rate, and is not counted" if bill.unpriced_volume else ""
    return (listed(priced) or "nothing that has a rate") + unpriced


def _rounded_together(amounts: list[float]) -> list[int]:
    """Rounds each amount up or down so that they add up to their rounded total."""
    whole = [floor(amount) for amount in amounts]
    nearest_to_next = sorted(range(len(amounts)), key=lambda index: whole[index] - amounts[index])
    for index in nearest_to_next[: round(sum(amounts)) - sum(whole)]:
        whole[index] += 1
    return whole


def hour_cells(bill: Bill | None, rates: Rates) -> TextRow:
    """Returns the hours that have a rate, for a table's row."""
    cells = (
        ("Trucks paid", rates.truck_hour, bill.paid_hours if bill else None),
        ("Overtime paid", rates.overtime_hour, bill.overtime_hours if bill else None),
        ("Driving paid", rates.driving_hour, bill.driving_hours + bill.standing_hours if bill else None),
        ("Waiting paid", rates.waiting_hour, bill.waiting_hours if bill else None),
    )
    return {heading: NOTHING if count is None else hours(count) for heading, rate, count in cells if rate}


def bill_cells(bill: Bill | None, rates: Rates, heading: str = "At your rates") -> TextRow:
    """Returns a sum of money and the hours behind it, for a table's row."""
    total = money(bill.total, rates) if bill else NOTHING
    if bill and bill.unpriced_volume:
        total += " + declined"
    return {heading: total} | hour_cells(bill, rates)


def why_no_cheapest(rates: Rates) -> list[str]:
    """Explains why the rates that were typed cannot pick a fleet."""
    if rates.complete or (rates.truck_hour is None and rates.waiting_hour is None):
        return []
    return ["To compare fleets in money, give both a truck-hour and an hour of waiting a rate above 0."]


def what_is_counted(rates: Rates) -> str:
    """Ends the sentence "At your rates", where a main rate is missing."""
    if rates.complete:
        return ""
    parts = {"shifts": rates.truck_hour, "driving": rates.driving_hour, "waiting": rates.waiting_hour}
    parts |= {"overtime": rates.overtime_hour, "declined orders": rates.declined_volume}
    return f", for {listed([name for name, rate in parts.items() if rate])} alone"


def how_money_is_counted(day: Day, rates: Rates) -> str:
    least_paid = day.shift and day.shift.min_paid_minutes if rates.call_out_hours is None else rates.call_out_minutes
    least = f", and for at least {least_paid / 60:.3g} h" if least_paid else ""
    extras = {"driving": rates.driving_hour, "standing on site": rates.driving_hour, "overtime": rates.overtime_hour}
    extra = listed([name for name, rate in extras.items() if rate])
    weights = weighing(day)
    waiting = f"A minute of site waiting counts {weights}." if weights else "All site waiting costs the same."
    return (
        f"A truck that works is paid from its own start until it is home{least}; a parked truck costs nothing."
        f"{f' There is an extra rate for {extra}.' if extra else ''} {waiting}"
        f"{' Sums are those that are likely with ordinary delays.' if day.spread else ''}"
    )
