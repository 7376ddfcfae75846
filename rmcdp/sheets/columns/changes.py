"""Columns that hold an order's changed time, volume or date, beside the first one."""

import re
from dataclasses import replace

from rmcdp.sheets.columns import column_values as cells_of
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.clock_columns import are_stamps, clock_times
from rmcdp.sheets.columns.headings import has_word, suspect, understand, without_words
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import CHANGES, LABELS
from rmcdp.sheets.values import fold

_CHANGE_OF = {field: change for change, field in CHANGES.items()}
# With a date, these say when the row was saved.
_EDITED = "chang* updat* modif* amend* geandert* *anderung* aktualis* actualiz* atualiz* alter* cambi*"
_SETTLED = "final* confirm* agreed defini* convenu* bestatigt* vereinbart* endgultig* acordad* combinad*"
_TIME_OR_VOLUME = re.compile(
    r"\b[0-9]{1,2}(?:[:h][0-9]{2}|h\b| ?(?:[ap]m|uhr)\b)|\b[0-9][0-9.,]* ?(?:m3|cbm|cy|yds?3?)\b"
)
_NOW = "now increased reduced pushed maintenant jetzt erhoht ahora agora"
_WHAT_CHANGED = "time start qty quantity volume back heure quantite zeit uhrzeit menge um hora horario cantidad las as"


def names_a_change(heading: str) -> bool:
    return has_word(heading, vocabulary.CHANGED)


def tells_of_a_change(text: str) -> bool:
    """Whether a remark gives a new time or volume, as "Moved to 13:00" and "now 32 m3" do."""
    folded = fold(text)
    for figure in _TIME_OR_VOLUME.finditer(folded):
        clause = re.split("[,;.]", folded[: figure.start()])[-1]
        rest = without_words(clause[-60:], f"{vocabulary.SMALL_WORDS} {_WHAT_CHANGED}").split()
        if rest and has_word(rest[-1], f"{vocabulary.CHANGED} {_NOW}"):
            return True
    return False


def as_change(layout: Layout, column: Column) -> Column | None:
    """Give the column as a change if its heading says so, or with a doubt if only its cells look like one."""
    if not cells_of.sample(layout, column) or has_word(column.heading, vocabulary.SUPERSEDED):
        return None
    field = _field_changed(layout, column)
    if field and layout.holding(field):
        return replace(column, field=_CHANGE_OF[field])
    if field == "date" and cells_of.is_sparse(layout, column):
        # The other rows are for the day, and these have been moved off it.
        return replace(column, field="on_hold")
    for field in ("requested", "demand"):
        if any(_may_overrule(layout, column, used, field) for used in layout.holding(field)):
            return replace(column, doubt=f"may change the {LABELS[field].lower()} of some orders, but is not used")
    return None


def _field_changed(layout: Layout, column: Column) -> str | None:
    if not names_a_change(column.heading):
        return None
    cells, rest = cells_of.sample(layout, column), without_words(column.heading, vocabulary.CHANGED)
    meaning = understand(rest)
    # "Moved to" leaves it to the cells to say what moved.
    field = meaning.field if meaning else None if without_words(rest, vocabulary.SMALL_WORDS) else "requested"
    if field in ("requested", "date") and cells_of.are_dates(cells):
        return None if has_word(column.heading, _EDITED) else "date"
    if field == "requested" and clock_times(layout, column, bare=bool(meaning)):
        return None if has_word(column.heading, _EDITED) and are_stamps(layout, column) else field
    is_volume = field == "demand" and cells_of.has_figures(cells) and not cells_of.is_money(layout, column, "demand")
    # "Qty change" may be what to add, and not the new total.
    return field if is_volume and not has_word(column.heading, "change anderung cambio alteracao") else None


def _may_overrule(layout: Layout, column: Column, used: Column, field: str) -> bool:
    """Whether it has figures of the same kind for only some rows, or copies the column in use but for some rows."""
    if has_word(
        without_words(column.heading, vocabulary.CHANGED), f"{vocabulary.OTHER_MATTERS} {vocabulary.OF_A_TRIP}"
    ):
        return False
    meaning = suspect(without_words(column.heading, vocabulary.CHANGED))
    if field == "requested":
        of_the_kind = bool(clock_times(layout, column)) and not are_stamps(layout, column)
    else:
        figures = cells_of.is_likely(cells_of.sample(layout, column), field)
        of_the_kind = figures and (meaning is None or meaning.field == field)
    pairs = [
        (cells_of.value_of(cell, field), cells_of.value_of(row.cell(used.index), field))
        for row, cell in cells_of.first_filled(layout, column)
    ]
    same = sum(new == old for new, old in pairs)
    if not of_the_kind or same == len(pairs):
        return False
    says_so = field == "requested" or meaning is not None or names_a_change(column.heading)
    if meaning and meaning.field == field and has_word(column.heading, _SETTLED):
        return True
    return (says_so and cells_of.is_sparse(layout, column)) or (same > 1 and 2 * same > len(pairs))
