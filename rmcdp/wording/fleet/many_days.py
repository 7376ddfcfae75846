"""Several days' results in words and rows."""

from dataclasses import astuple
from statistics import mean

from rmcdp.analysis.compare import Gain
from rmcdp.analysis.fleet.many_days import MOST_DAYS_SHARE, DayResult, FleetResult, ManyDays, percentile
from rmcdp.analysis.fleet.trucks import is_mixed
from rmcdp.analysis.measure import judged_cost, judged_waiting, measure_of
from rmcdp.analysis.money import Bill, Rates, mean_bill
from rmcdp.model.faults import counted
from rmcdp.wording.measure import NOTHING, TextRow, better_or_worse, more_or_fewer, more_or_less
from rmcdp.wording.money import bill_cells, breakdown, hour_cells, money, what_is_counted, why_no_cheapest


def trucks_answer(result: ManyDays) -> str:
    days, trucks = result.plannable, result.trucks_covering(MOST_DAYS_SHARE)
    if not result.days:
        return "It was stopped before the first day was solved."
    if trucks is None:
        return "No plan was found for any of these days, with any fleet that was tried."
    covered, most = sum((day.needed or 0) <= trucks for day in days), result.trucks_covering(1)
    fleet = f"{counted(trucks, 'truck')} {'covers' if trucks == 1 else 'cover'}"
    if covered == len(days):
        half = result.trucks_covering(0.5)
        all_days = "the one day" if covered == 1 else f"all {covered} days"
        return f"{fleet} {all_days}" + (f"; {half} would do for half of them." if half != trucks else ".")
    return f"{fleet} {10 * covered // len(days)} days in 10 ({covered} of {len(days)}); the busiest day needs {most}."


def _gains(result: ManyDays) -> list[Gain]:
    return [day.gain for day in result.days if day.gain and day.gain.booked.found]


def _minutes(gain: Gain) -> int:
    return gain.judged_minutes or 0


def _overall(gains: list[Gain]) -> str:
    """Of the median day. Costs by different weights do not add up, but their shares can be ranked."""
    ranked = sorted(gains, key=lambda gain: (gain.judged_cost or 0) / max(1, judged_cost(gain.booked)))
    median = ranked[(len(ranked) - 1) // 2]
    return better_or_worse(judged_cost(median.booked), judged_cost(median.plan))


def _beyond_waiting(gains: list[Gain]) -> list[str]:
    if measure_of(*(gain.day for gain in gains)) != "cost":
        return []
    trucks = percentile([gain.plan.trucks_used - gain.booked.trucks_used for gain in gains], 0.5)
    fleet = f" takes {more_or_fewer(trucks, 'truck')} and" if trucks else ""
    return [f"The median day{fleet} is {_overall(gains)} overall."]


def _saved(gain: Gain, rates: Rates) -> Bill:
    booked, planned = map(astuple, gain.bills(rates))
    return Bill(*(before - after for before, after in zip(booked, planned, strict=True)))


def answers(result: ManyDays, rates: Rates, days_a_year: int | None = None) -> list[str]:
    """Returns what follows the headline. Nothing is scaled up unless `days_a_year` is given."""
    gains = _gains(result)
    minutes, lines = list(map(_minutes, gains)), []
    if gains:
        lines.append(
            f"With each day's own fleet, planning gives {more_or_less(-percentile(minutes, 0.5), 'waiting')} "
            f"than as booked on the median day ({_span(minutes)}, over {counted(len(gains), 'day')})."
        )
        lines += _beyond_waiting(gains)
    saved = mean(gain.money(rates) or 0 for gain in gains) if gains and rates.given else None
    if saved is not None:
        verb = "saves" if saved >= 0 else "costs"
        lines.append(f"At your rates{what_is_counted(rates)}, it {verb} {money(abs(saved), rates)} a day on average.")
        if any(_saved(gain, rates).unpriced_volume for gain in gains):
            lines.append("Declined orders have no rate, and are not in that.")
    lines += _cheapest(result, rates) + why_no_cheapest(rates)
    if days_a_year and gains:
        yearly = money(abs(saved) * days_a_year, rates) if saved is not None else None
        change = round(mean(minutes) * days_a_year)
        outcome = f"{verb} {yearly}" if yearly else f"gives {more_or_less(-change, 'waiting')}"
        these = "this one" if len(gains) == 1 else f"these {len(gains)}"
        lines.append(f"If a year has {days_a_year} working days, on average like {these}, planning {outcome} a year.")
    return lines


def _span(gains: list[int]) -> str:
    """A loss is "more" and a gain is "less", as in the sentence around it."""
    if min(gains) >= 0:
        return f"from {min(gains):,} to {max(gains):,}"
    worst, best = (f"{abs(gain):,} {'more' if gain < 0 else 'less'}" for gain in (min(gains), max(gains)))
    return f"from {worst} to {best}"


def _cheapest(result: ManyDays, rates: Rates) -> list[str]:
    """Set against the fleet of the headline."""
    fleets, named = result.fleets(rates), result.trucks_covering(MOST_DAYS_SHARE)
    bills = {fleet.trucks: fleet.mean_bill for fleet in fleets if fleet.mean_bill}
    if not bills:
        return []
    costs = {trucks: round(bill.total) for trucks, bill in bills.items()}
    least = min(costs, key=lambda trucks: (bills[trucks].unpriced_volume, costs[trucks]))
    most = result.trucks_covering(1) or least
    fleet = counted(least, "truck") + (f" (at most {most} at work)" if most < least else "")
    text = f"Running {fleet} costs {money(costs[least], rates)} a day on average"
    if named is not None and costs.get(named, 0) > costs[least]:
        trade = "sites wait more, but that is" if bills[least].waiting > bills[named].waiting else "that is"
        text += f": {trade} {money(costs[named] - costs[least], rates)} less than with {named}"
    lines = [f"{text}.", f"It pays for {breakdown(bills[least], rates, result.plannable[0].day.volume_unit)}."]
    if any(bill.unpriced_volume > bills[least].unpriced_volume for bill in bills.values()):
        lines.append("Fleets that decline more are not compared, as declined volume has no rate.")
    lines.append("No cheaper fleet was found; owning the trucks is not counted.")
    if least == fleets[0].trucks > 1:
        lines.append("Fewer may cost less still.")
    return [" ".join(lines)]


def notes(result: ManyDays) -> list[str]:
    lines = [
        "A fleet covers a day if no larger one that was tried does better. Each day is planned from its start, "
        "with no load gone, no pin and no breakdown."
    ]
    if any(is_mixed(day.day) for day in result.days):
        lines.append(
            "Each day's count is of trucks at the plants, and of the sizes, that suit that day, "
            "so no one fleet of that number is shown to cover them all."
        )
    if any(day.day.spread for day in result.days):
        lines.append("On days that allow for ordinary delays, waiting and money are those likely on the road.")
    if result.share_done < 1:
        lines.append(f"It was stopped with {len(result.days)} of {result.planned} days, before every fleet was tried.")
    unbooked = sum(bool(day.gain and not day.gain.booked.found) for day in result.days)
    if unbooked:
        lines.append(f"On {counted(unbooked, 'day')} the orders do not fit as booked, so no gain is counted.")
    return lines + [
        f"{day.name}: {_no_plan(day)} with its own fleet. {day.reason}" for day in result.days if not day.gain
    ]


def _no_plan(day: DayResult) -> str:
    return "no plan" if day.is_impossible else "found no plan"


def _booked_waiting(gain: Gain) -> str:
    return f"{judged_waiting(gain.booked):,} min" if gain.booked.found else "no plan"


def fleet_rows(result: ManyDays, rates: Rates) -> list[TextRow]:
    fleets, days = result.fleets(rates), len(result.plannable)

    def row(fleet: FleetResult) -> TextRow:
        cells = {"Trucks": str(fleet.trucks), "Days covered": f"{fleet.covered} of {days}"}
        if any(other.no_plan for other in fleets):
            cells["Days with no plan found"] = str(fleet.no_plan)
        if rates.complete:
            cells |= bill_cells(fleet.mean_bill, rates, "A day at your rates")
        for name, share in (("Waiting, median day", 0.5), ("9 days in 10", MOST_DAYS_SHARE), ("Worst day", 1)):
            # A day with no plan is worse than any that has one.
            minutes = percentile([*map(float, fleet.waiting), *[float("inf")] * fleet.no_plan], share)
            cells[name] = "none found" if minutes == float("inf") else f"{minutes:,.0f} min"
        return cells | ({"Orders declined": str(fleet.declined)} if any(other.declined for other in fleets) else {})

    return [row(fleet) for fleet in fleets]


def day_rows(result: ManyDays, rates: Rates) -> list[TextRow]:
    """Makes a row for each day, and a last one with the averages that `answers` quotes."""
    gains, measure = _gains(result), measure_of(*(day.day for day in result.days))

    def gain_cells(some: list[Gain]) -> TextRow:
        cells = {"Gain": f"{round(mean(map(_minutes, some))):,} min".replace("-", "−") if some else NOTHING}
        if measure == "cost":
            cells["Overall"] = _overall(some) if len(some) == 1 else NOTHING
        if rates.given:
            saved = mean_bill([_saved(gain, rates) for gain in some]) if some else None
            cells["Gain at your rates"] = money(saved.total, rates) if saved else NOTHING
            cells |= {name.replace("paid", "saved"): text for name, text in hour_cells(saved, rates).items()}
        return cells

    rows = []
    for day in result.days:
        gain = day.gain
        row = {
            "Day": day.name,
            "Trucks needed": NOTHING if day.needed is None else str(day.needed),
            "Waiting": f"{judged_waiting(gain.plan):,} min" if gain else _no_plan(day),
            "As booked": _booked_waiting(gain) if gain else NOTHING,
        } | gain_cells([gain] if gain and gain.booked.found else [])
        if any(other.gain and other.gain.plan.declined for other in result.days):
            row["Orders declined"] = str(len(gain.plan.declined)) if gain else NOTHING
        rows.append(row)
    if len(gains) > 1:
        rows.append(dict.fromkeys(rows[0], "") | {"Day": "Average"} | gain_cells(gains))
    return rows
