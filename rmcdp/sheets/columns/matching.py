"""Which column holds what: the heading suggests a field, and the cells must fit it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from rmcdp.dayfile.fields import BY_PLANT, ORDER_FIELDS, names_of_kind
from rmcdp.dayfile.values import ValueKind
from rmcdp.sheets.cells.half_days import half_of
from rmcdp.sheets.cells.parser import unit_in
from rmcdp.sheets.cells.units import MINUTE, find_unit
from rmcdp.sheets.columns import column_values as cells_of
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.headings import (
    Meaning,
    has_word,
    heading_unit,
    is_numbering,
    respellings,
    suspect,
    understand,
)
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import FILLABLE, LABELS, NEEDED, QUANTITIES, REPEATABLE
from rmcdp.sheets.orders.statuses import is_negated, mentions_stopping, title_action
from rmcdp.sheets.values import Cell, as_text, fold

_FROM_A_PLANT = re.compile(r"(Travel|Distance) from (.+) \((min|km|miles)\)", re.DOTALL)
_GROUPS = (*NEEDED.values(), *FILLABLE.values())
_DECISIVE = (*(field for group in _GROUPS for field in group), "date", "status")
_EQUIPMENT = "pump* boom crane excavator digger dumper telehandler conveyor skip barrow* chute poker"
_OF_DIGITS = names_of_kind(ValueKind.WHOLE, ValueKind.TIME, ValueKind.NUMBERS)
_FIGURES = (*QUANTITIES, *(name for name in ORDER_FIELDS if name in _OF_DIGITS and name != "requested"))


def with_fields(layout: Layout, plants: Sequence[str]) -> Layout:
    layout = _with(layout, [one for column in layout.columns if (one := _from_a_plant(layout, column, plants))])
    judged = {column: _meaning(layout, column) for column in layout.columns if not column.field}
    meanings = {column: meaning for column, meaning in judged.items() if isinstance(meaning, Meaning)}
    doubted = [replace(column, doubt=doubt) for column, doubt in judged.items() if isinstance(doubt, str)]
    layout = _with(layout, [*_winners(layout, meanings), *doubted])
    layout = _with_time_from_date(layout)
    unknown = [column for column, meaning in judged.items() if meaning is None and column.heading]
    for guess in (_respelled, _partly_understood):
        for column in unknown:
            if column in layout.columns:
                layout = _with(layout, [guess(layout, column)])
    return _with_numberings(layout)


def _with(layout: Layout, changed: Sequence[Column]) -> Layout:
    by_index = {column.index: column for column in changed}
    return replace(layout, columns=tuple(by_index.get(column.index, column) for column in layout.columns))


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
    if (meaning is None or meaning.field == "requested") and cells_of.are_day_names(cells):
        return None if has_word(column.heading, vocabulary.ORDER_DATE) else Meaning("date", 1)
    if meaning is None:
        return _without_a_known_heading(column.heading, cells)
    field, texts = meaning.field, [fold(as_text(cell)) for cell in cells]
    if field in QUANTITIES and cells_of.is_money(layout, column, field):
        return f"looks like a price, so it is not used as the {LABELS[field].lower()}"
    if field == "requested" and cells_of.are_dates(cells):
        return Meaning("date", max(meaning.rank, 5))
    if field == "name" and cells_of.are_dates(cells):
        return None
    if field in _FIGURES and cells and not cells_of.has_figures(cells) and not cells_of.share_readable(cells, field):
        return meaning if field == "demand" else f"holds no figures, so it is not used as the {LABELS[field].lower()}"
    unlike = {
        "unit": lambda: not any(find_unit(text, "volume") for text in texts),
        "status": lambda: cells_of.are_regions(column.heading, cells),
        "plant": lambda: any(has_word(text, _EQUIPMENT) for text in texts),
        "position": lambda: bool(cells) and not cells_of.share_readable(cells, "position"),
        "latitude": lambda: not all(re.search("[0-9][.,][0-9]", text) for text in texts[:1]),
        "longitude": lambda: not all(re.search("[0-9][.,][0-9]", text) for text in texts[:1]),
    }
    return None if field in unlike and unlike[field]() else meaning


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


def _winners(layout: Layout, meanings: Mapping[Column, Meaning]) -> list[Column]:
    """The best column for each field. Equally good ones that disagree are all kept, for the user to choose from."""

    def merit(column: Column) -> tuple[bool, int]:
        return _mostly_readable(layout, column, meanings[column].field), meanings[column].rank

    winners = []
    for field in {meaning.field for meaning in meanings.values()}:
        rivals = [column for column, meaning in meanings.items() if meaning.field == field]
        best = max(rivals, key=merit)
        for column in rivals:
            tied = merit(column) == merit(best) and layout.values(column) != layout.values(best)
            if column == best or (tied and field not in ("name", "plant", "am_pm")) or field in REPEATABLE:
                winners.append(replace(column, field=field, sure=meanings[column].sure))
    return winners


def _mostly_readable(layout: Layout, column: Column, field: str) -> bool:
    """Beside "Time", a column "Requested by" is told apart by its cells."""
    if field not in (*QUANTITIES, "requested"):
        return bool(layout.values(column))
    cells = cells_of.sample(layout, column)
    return 2 * sum(bool(re.match(r"\W*[0-9]", fold(as_text(cell)))) for cell in cells) > len(cells)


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
    if cells_of.are_dates(cells):
        plain = all(fold(one.heading) in ("date", "datum", "fecha", "data") for one in layout.holding("date"))
        if has_word(column.heading, vocabulary.ORDER_DATE) or len(set(cells)) < 2 or not plain:
            return column
        if layout.holding("date"):
            return replace(column, doubt="may be the date of delivery, but is not used")
        return replace(column, field="date", sure=False)
    if _may_stop_orders(layout, column, cells):
        return replace(column, doubt="marks some orders and not others. It is not understood, so it stops none")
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


def _may_stop_orders(layout: Layout, column: Column, cells: Sequence[Cell]) -> bool:
    """A column of yes and no, under a heading with no word that explains it."""
    flags = {cells_of.value_of(cell, "on_hold") for cell in cells}
    varies = flags == {True, False} or (flags == {True} and len(layout.values(column)) < len(layout.body))
    explained = f"{vocabulary.OTHER_MATTERS} {vocabulary.OTHER_FIGURES} {vocabulary.NOT_THE_ORDER} {vocabulary.EXTRAS}"
    return varies and not has_word(column.heading, explained)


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


def _with_numberings(layout: Layout) -> Layout:
    things = {"order_number": vocabulary.ORDER_NUMBER, "ticket": vocabulary.TICKET}
    for field, terms in things.items():
        numbered = (column for column in layout.unused if is_numbering(column.heading, terms))
        found = [column for column in numbered if not cells_of.are_dates(cells_of.sample(layout, column))]
        layout = _with(layout, [replace(one, field=field) for one in (found if field in REPEATABLE else found[:1])])
    if layout.holding("ticket") and not layout.holding("demand"):
        return _with(layout, [replace(one, field="demand", sure=False) for one in layout.holding("load_size")])
    return layout
