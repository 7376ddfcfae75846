"""Several days' results in words and rows."""

from statistics import mean

from rmcdp.analysis.many_days import MOST_DAYS_SHARE, FleetResult, ManyDays, percentile
from rmcdp.analysis.measure import measure_of
from rmcdp.analysis.money import Rates
from rmcdp.analysis.trucks import is_mixed
from rmcdp.model.faults import counted
from rmcdp.model.formats import upgrade
from rmcdp.wording.measure import NOTHING, Row, amount, capitalised, difference
from rmcdp.wording.money import money, what_is_counted


def trucks_answer(result: ManyDays) -> str:
    days, trucks = result.plannable, result.trucks_covering(MOST_DAYS_SHARE)
    if not result.days:
        return "It was stopped before the first day was solved."
    if trucks is None:
        return "None of these days has a plan, with any fleet that was tried."
    covered, most = sum((day.needed or 0) <= trucks for day in days), result.trucks_covering(1)
    fleet = f"{counted(trucks, 'truck')} {'covers' if trucks == 1 else 'cover'}"
    if covered == len(days):
        half = result.trucks_covering(0.5)
        all_days = "the one day" if covered == 1 else f"all {covered} days"
        return f"{fleet} {all_days}" + (f"; {half} would do for half of them." if half != trucks else ".")
    return f"{fleet} {10 * covered // len(days)} days in 10 ({covered} of {len(days)}); the busiest day needs {most}."


def answers(result: ManyDays, rates: Rates, days_a_year: int | None = None) -> list[str]:
    """What follows the headline. Nothing is scaled up unless `days_a_year` is given."""
    gains = [day.gain for day in result.days if day.gain and day.gain.booked.found]
    lines = []
    if gains:
        measure, costs = measure_of(*(gain.day for gain in gains)), [gain.cost or 0 for gain in gains]
        if len({upgrade(gain.day).weights for gain in gains}) > 1:
            # Points by different weights do not add up.
            measure, costs = "waiting", [gain.minutes or 0 for gain in gains]
        lines.append(
            f"With each day's own fleet, planning gives {difference(measure, -percentile(costs, 0.5))} than as booked "
            f"on the median day (from {min(costs):,} to {max(costs):,}, over {counted(len(gains), 'day')})."
        )
    saved = mean(gain.money(rates) or 0 for gain in gains) if gains and rates.given else None
    if saved is not None:
        verb = "saves" if saved >= 0 else "costs"
        lines.append(f"At your rates{what_is_counted(rates)}, it {verb} {money(abs(saved), rates)} a day on average.")
    lines += _cheapest(result, rates)
    if days_a_year and gains:
        yearly = money(abs(saved) * days_a_year, rates) if saved is not None else None
        change = round(mean(costs) * days_a_year)
        outcome = f"{verb} {yearly}" if yearly else f"gives {difference(measure, -change)}"
        these = "this one" if len(gains) == 1 else f"these {len(gains)}"
        lines.append(f"If a year has {days_a_year} working days, on average like {these}, planning {outcome} a year.")
    return lines


def _cheapest(result: ManyDays, rates: Rates) -> list[str]:
    """Set against the fleet of the headline."""
    fleets, named = result.fleets(rates), result.trucks_covering(MOST_DAYS_SHARE)
    costs = {fleet.trucks: round(fleet.mean_money) for fleet in fleets if fleet.mean_money is not None}
    if not costs:
        return []
    least = min(costs, key=costs.__getitem__)
    text = f"Running {counted(least, 'truck')} costs {money(costs[least], rates)} a day on average"
    if named is not None and costs.get(named, 0) > costs[least]:
        trade = "sites wait more, but that is" if least < named else "that is"
        text += f": {trade} {money(costs[named] - costs[least], rates)} less than with {named}"
    edge = " Fewer may cost less still." if least == fleets[0].trucks > 1 else ""
    return [f"{text}. No fleet that was tried is cheaper; owning the trucks is not counted.{edge}"]


def notes(result: ManyDays) -> list[str]:
    lines = [
        "A fleet covers a day if no larger one that was tried does better. Each day is planned from its start, "
        "with no load gone, no pin and no breakdown."
    ]
    if any(is_mixed(day.day) for day in result.days):
        lines.append("Each day's count is of trucks at the plants, and of the sizes, that suit that day.")
    if result.share_done < 1:
        lines.append(f"It was stopped with {len(result.days)} of {result.planned} days, before every fleet was tried.")
    unbooked = sum(bool(day.gain and not day.gain.booked.found) for day in result.days)
    if unbooked:
        lines.append(f"On {counted(unbooked, 'day')} the orders do not fit as booked, so no gain is counted.")
    return lines + [f"{day.name}: no plan with its own fleet. {day.reason}" for day in result.days if not day.gain]


def fleet_rows(result: ManyDays, rates: Rates) -> list[Row]:
    fleets, days = result.fleets(rates), len(result.plannable)

    def row(fleet: FleetResult) -> Row:
        cells = {"Trucks": str(fleet.trucks), "Days covered": f"{fleet.covered} of {days}"}
        if any(own.no_plan for own in fleets):
            cells["Days with no plan"] = str(fleet.no_plan)
        if rates.complete:
            cells["A day at your rates"] = NOTHING if fleet.mean_money is None else money(fleet.mean_money, rates)
        for name, share in (("Waiting, median day", 0.5), ("9 days in 10", MOST_DAYS_SHARE), ("Worst day", 1)):
            # A day with no plan is worse than any that has one.
            minutes = percentile([*map(float, fleet.waiting), *[float("inf")] * fleet.no_plan], share)
            cells[name] = "no plan" if minutes == float("inf") else f"{minutes:,.0f} min"
        return cells | ({"Orders declined": str(fleet.declined)} if any(own.declined for own in fleets) else {})

    return [row(fleet) for fleet in fleets]


def day_rows(result: ManyDays, rates: Rates) -> list[Row]:
    heading = capitalised(measure_of(*(day.day for day in result.days)))
    rows = []
    for day in result.days:
        measure = measure_of(day.day)
        gain, booked = day.gain, bool(day.gain and day.gain.booked.found)
        row = {
            "Day": day.name,
            "Trucks needed": NOTHING if day.needed is None else str(day.needed),
            heading: amount(measure, gain.plan.cost) if gain else "no plan",
            "As booked": amount(measure, gain.booked.cost) if gain and booked else "no plan",
            "Gain": amount(measure, gain.cost or 0) if gain and booked else NOTHING,
        }
        if rates.given:
            row["Gain at your rates"] = money(gain.money(rates) or 0, rates) if gain and booked else NOTHING
        if any(own.gain and own.gain.plan.declined for own in result.days):
            row["Orders declined"] = str(len(gain.plan.declined)) if gain else NOTHING
        rows.append(row)
    return rows
