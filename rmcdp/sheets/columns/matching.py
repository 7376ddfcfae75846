"""Which column holds what: the heading suggests a field, and the cells must fit it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rmcdp.dayfile.fields import BY_PLANT, ORDER_FIELDS, names_of_kind
from rmcdp.dayfile.values import ValueKind
from rmcdp.sheets.cells.dates import says_no_date
from rmcdp.sheets.cells.half_days import half_of
from rmcdp.sheets.cells.parser import unit_in
from rmcdp.sheets.cells.products import is_concrete
from rmcdp.sheets.cells.units import MINUTE, find_unit
from rmcdp.sheets.columns import column_values as cells_of
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.changes import as_change, names_a_change
from rmcdp.sheets.columns.clock_columns import clock_times, holds_times_of_day, with_booked_time
from rmcdp.sheets.columns.details import with_details
from rmcdp.sheets.columns.headings import (
    Meaning,
    has_word,
    heading_unit,
    respellings,
    suspect,
    understand,
)
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.columns.marks import may_stop_orders, says_why_removed
from rmcdp.sheets.columns.rivals import winners
from rmcdp.sheets.fields import FILLABLE, LABELS, NEEDED, QUANTITIES
from rmcdp.sheets.orders.statuses import is_negated, mentions_stopping, title_action
from rmcdp.sheets.values import Cell, as_text, fold

_FROM_A_PLANT = re.compile(r"(Travel|Distance) from (.+) \((min|km|miles)\)", re.DOTALL)
_GROUPS = (*NEEDED.values(), *FILLABLE.values())
_DECISIVE = (*(field for group in _GROUPS for field in group), "date", "status")
_MARKS_SOME = "marks some orders and not others. It is not understood, so it stops none"
_EQUIPMENT = "pump* boom crane excavator digger dumper telehandler conveyor skip barrow* chute poker"
_OF_DIGITS = names_of_kind(ValueKind.WHOLE, ValueKind.TIME, ValueKind.NUMBERS)
_FIGURES = (*QUANTITIES, *(name for name in ORDER_FIELDS if name in _OF_DIGITS and name != "requested"))


def with_fields(layout: Layout, plants: Sequence[str]) -> Layout:
    layout = layout.with_columns([one for column in layout.columns if (one := _from_a_plant(layout, column, plants))])
    judged = {column: _meaning(layout, column) for column in layout.columns if not column.field}
    meanings = {column: meaning for column, meaning in judged.items() if isinstance(meaning, Meaning)}
    doubted = [replace(column, doubt=doubt) for column, doubt in judged.items() if isinstance(doubt, str)]
    layout = layout.with_columns([*winners(layout, meanings), *doubted])
    layout = _with_time_from_date(layout)
    unknown = [column for column, meaning in judged.items() if meaning is None and column.heading]
    # A change comes last, as the column that it changes must be known.
    unknown.sort(key=lambda column: names_a_change(column.heading))
    for guess in (_respelled, _partly_understood):
        for column in unknown:
            if column in layout.columns:
                layout = layout.with_columns([guess(layout, column)])
    layout = with_details(with_booked_time(layout, unknown))
    marking = (
        [one for one in layout.unused if judged.get(one, "") is None and may_stop_orders(layout, one)]
        if layout.header
        else []
    )
    return layout.with_columns(replace(column, doubt=_MARKS_SOME) for column in marking)


def _from_a_plant(layout: Layout, column: Column, plants: Sequence[str]) -> Column | None:
    """Such as "Travel from North (min)", or "km North" where the day has that plant."""
    exported = _FROM_A_PLANT.fullmatch(column.heading)
    if exported and (exported[2] in plants or not understand(column.heading)):
        return replace(column, field="travel_minutes" if exported[1] == "Travel" else "distance", plant=exported[2])
    for plant in sorted(plants, key=len, reverse=True) if len(plants) > 1 else ():
        rest, found = re.subn(rf"(?<!\w){re.escape(fold(plant))}(?!\w)", " ", fold(column.heading))
        meaning = understand(rest) or understand(f"haul {rest}")
        if found and meaning and meaning.field in BY_PLANT:
            return replace(column, field=meaning.field, plant=plant)
    return None


def _meaning(layout: Layout, column: Column) -> Meaning | str | None:
    """Text is the reason why the heading's meaning is not believed."""
    cells = cells_of.sample(layout, column)
    if cells and all(half_of(as_text(cell)) for cell in cells) and {fold(as_text(cell)) for cell in cells} != {"a"}:
        return Meaning("am_pm", 9 if has_word(column.heading, "am pm") else 1)
    meaning = understand(column.heading)
    if meaning is None and cells and says_why_removed(column.heading):
        is_a_flag = cells_of.are_flags(cells) or cells_of.has_gaps(layout, column) or _has_a_no(cells)
        return Meaning("on_hold", 1) if is_a_flag else "has an entry for every order, so it stops none"
    if (meaning is None or meaning.field == "requested") and cells_of.are_day_names(cells):
        return None if has_word(column.heading, vocabulary.ORDER_DATE) else Meaning("date", 1)
    if meaning is None:
        return _without_a_known_heading(column.heading, cells)
    field, texts = meaning.field, [fold(as_text(cell)) for cell in cells]
    if field in QUANTITIES and cells_of.is_money(layout, column, field):
        return f"looks like a price, so it is not used as the {LABELS[field].lower()}"
    if QUANTITIES.get(field) == "duration" and holds_times_of_day(layout, column):
        return f"holds times of day, so it is not used as the {LABELS[field].lower()}"
    if field == "requested" and cells_of.are_dates(cells):
        return Meaning("date", max(meaning.rank, 5))
    if field == "name" and (cells_of.are_dates(cells) or clock_times(layout, column)):
        return None
    if field == "name" and has_word(column.heading, vocabulary.ELEMENT) and cells_of.are_codes(cells):
        return None
    if field in _FIGURES and any(is_concrete(text) for text in texts) and not cells_of.share_readable(cells, field):
        return meaning if field == "demand" else None
    if field in _FIGURES and cells and not cells_of.has_figures(cells) and not cells_of.share_readable(cells, field):
        return meaning if field == "demand" else f"holds no figures, so it is not used as the {LABELS[field].lower()}"
    unlike = {
        "unit": lambda: not any(find_unit(text, "volume") for text in texts),
        "status": lambda: cells_of.are_regions(column.heading, cells),
        "plant": lambda: any(has_word(text, _EQUIPMENT) for text in texts) or bool(clock_times(layout, column)),
        "position": lambda: bool(cells) and not cells_of.share_readable(cells, "position"),
        "phone": lambda: not cells_of.are_phone_numbers(cells),
        "pumps": lambda: bool(clock_times(layout, column)),
        "follows": lambda: bool(clock_times(layout, column)),
        "plus": lambda: bool(cells) and not cells_of.are_flags(cells),
        "mix": lambda: meaning.rank < vocabulary.USUAL_RANK and _counts_the_rows(texts),
        "latitude": lambda: not all(re.search("[0-9][.,][0-9]", text) for text in texts[:1]),
        "longitude": lambda: not all(re.search("[0-9][.,][0-9]", text) for text in texts[:1]),
    }
    return None if field in unlike and unlike[field]() else meaning


def _has_a_no(cells: Sequence[Cell]) -> bool:
    return any(cells_of.value_of(cell, "on_hold") is False or says_no_date(cell) for cell in cells)


def _counts_the_rows(texts: Sequence[str]) -> bool:
    return all(text.isdecimal() and len(text) < 3 for text in texts)


def _without_a_known_heading(heading: str, cells: Sequence[Cell]) -> Meaning | None:
    if not cells:
        return None
    if fold(heading) in ("haul", "haulage", ""):
        # "Haul" may be miles or minutes: only the cells can say.
        for field in BY_PLANT if heading else ("demand", "distance"):
            if all(unit_in(cell, QUANTITIES[field]) for cell in cells):
                return Meaning(field, 1)
    if fold(heading) == "yard" and not cells_of.has_figures(cells):
        return Meaning("plant", 1)
    if has_word(heading, vocabulary.NOT_THE_ORDER):
        return None
    action, flags = title_action(heading), cells_of.are_flags(cells)
    if cells_of.are_statuses(cells) and not flags:
        return Meaning("status", 1, sure=False)
    if flags and (action == "send" or has_word(heading, "confirma* bestatigung")):
        return Meaning("confirmed", 1)
    if flags and (action or mentions_stopping(heading)):
        return Meaning("confirmed" if is_negated(heading) else "on_hold", 1)
    return Meaning("on_hold", 1) if action == "hold" and mentions_stopping(heading) else None


def _with_time_from_date(layout: Layout) -> Layout:
    """With no column of times, a "Date" column may hold date and time together."""
    for column in [] if layout.holding("requested") else layout.holding("date"):
        if any(re.search("[0-9][:h][0-9]", fold(as_text(cell))) for cell in layout.values(column)):
            return layout.corrected({column.index: "requested"})
    return layout


def _respelled(layout: Layout, column: Column) -> Column:
    cells = cells_of.sample(layout, column)
    for meaning in respellings(column.heading):
        field = meaning.field
        free = field in _DECISIVE and not layout.holding(field) and cells_of.is_likely(cells, field)
        if free and not (field in QUANTITIES and cells_of.is_money(layout, column, field)):
            return replace(column, field=field, sure=False)
    return column


def _partly_understood(layout: Layout, column: Column) -> Column:
    """It is used only for what an order cannot do without. Otherwise it is pointed out."""
    cells, meaning = cells_of.sample(layout, column), suspect(column.heading)
    if change := as_change(layout, column):
        return change
    if cells_of.are_dates(cells, column.heading):
        of_the_order = has_word(column.heading, vocabulary.OF_THE_ORDER)
        if of_the_order and not has_word(column.heading, vocabulary.OF_PAPERWORK):
            return column if layout.holding("date", "order_date") else replace(column, field="order_date")
        plain = all(fold(one.heading) in ("date", "datum", "fecha", "data") for one in layout.holding("date"))
        if has_word(column.heading, vocabulary.ORDER_DATE) or len(set(cells)) < 2 or not plain:
            return column
        if layout.holding("date"):
            return replace(column, doubt="may be the date of delivery, but is not used")
        return replace(column, field="date", sure=False)
    if _gives_the_minutes(layout, column):
        return replace(column, field="minute", sure=False)
    if not layout.holding("requested") and _counts_from_midnight(column.heading, cells):
        return replace(column, field="requested", sure=False)
    if meaning is None or meaning.field not in _DECISIVE or layout.holding(field := meaning.field):
        return column
    if field == "status" and has_word(column.heading, vocabulary.NOT_THE_ORDER):
        return column
    if not cells_of.is_likely(cells, field) or (field in QUANTITIES and cells_of.is_money(layout, column, field)):
        return column
    group = next((group for group in _GROUPS if field in group), (field,))
    if field == group[0] or not layout.holding(*group):
        return replace(column, field=field, sure=False)
    return replace(column, doubt=f"may be the {LABELS[field].lower()}, but is not used")


def _gives_the_minutes(layout: Layout, column: Column) -> bool:
    """Straight after a column of whole hours."""
    hours = [
        cell
        for one in layout.holding("requested")
        if one.index == column.index - 1
        for cell in cells_of.sample(layout, one)
    ]
    whole = bool(hours) and all(re.fullmatch("[0-9]{1,2}", as_text(cell)) for cell in hours)
    return whole and find_unit(fold(column.heading), "duration") == MINUTE


def _counts_from_midnight(heading: str, cells: Sequence[Cell]) -> bool:
    minutes = [cells_of.value_of(cell, "priority") for cell in cells]
    of_a_day = bool(minutes) and all(isinstance(one, int) and 180 <= one < 2880 for one in minutes)
    return of_a_day and heading_unit(heading, "duration") == MINUTE
