"""Which column is used where several have a heading for the same field."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from rmcdp.sheets.columns import column_values as cells_of
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.clock_columns import STAMPS, are_stamps, clock_times, may_be_requested, says_wanted
from rmcdp.sheets.columns.details import names_mixes
from rmcdp.sheets.columns.headings import Meaning, has_word
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.fields import DETAILS, QUANTITIES, REPEATABLE
from rmcdp.sheets.values import as_text, fold

_FIRST_WINS_A_TIE = ("name", "plant", "am_pm", "order_date", *DETAILS)


def winners(layout: Layout, meanings: Mapping[Column, Meaning]) -> Iterator[Column]:
    """Give the best column for each field. Equally good ones that disagree are all kept, for the user to choose from.

    A column of times that loses is given with a doubt, unless the headings leave none.
    """
    merits = {column: _merit(layout, column, meaning) for column, meaning in meanings.items()}
    for field in dict.fromkeys(meaning.field for meaning in meanings.values()):
        rivals = [column for column, meaning in meanings.items() if meaning.field == field]
        best = max(rivals, key=merits.__getitem__)
        for column in rivals:
            differs = layout.values(column) != layout.values(best)
            tied = differs and merits[column] == merits[best] and field not in _FIRST_WINS_A_TIE
            if column == best or tied or field in REPEATABLE:
                yield replace(column, field=field, sure=meanings[column].sure)
            elif field == "requested" and differs and not _leaves_no_doubt(layout, best):
                has_better_heading = meanings[column].rank > meanings[best].rank
                yield replace(column, doubt=_doubt_about_times(layout, column, best, has_better_heading))


def _leaves_no_doubt(layout: Layout, times: Column) -> bool:
    return says_wanted(times) or (has_word(times.heading, vocabulary.CONCRETE_TIME) and not are_stamps(layout, times))


def _doubt_about_times(layout: Layout, loser: Column, winner: Column, has_better_heading: bool) -> str | None:
    if are_stamps(layout, loser):
        return STAMPS if has_better_heading else None
    return may_be_requested(winner) if clock_times(layout, loser) else None


def _merit(layout: Layout, column: Column, meaning: Meaning) -> tuple[bool, bool, int, bool]:
    """Cells that fit come first, then the heading. A name in words beats a code under as good a heading."""
    cells = cells_of.sample(layout, column)
    if meaning.field == "name":
        is_number = has_word(column.heading, vocabulary.NUMBER)
        return (
            bool(cells) and not names_mixes(layout, column),
            not is_number,
            meaning.rank,
            not cells_of.are_codes(cells),
        )
    if meaning.field not in (*QUANTITIES, "requested"):
        return bool(cells), True, meaning.rank, True
    # Beside "Time", a column "Requested by" is told apart by its cells.
    readable = 2 * sum(bool(re.match(r"\W*[0-9]", fold(as_text(cell)))) for cell in cells) > len(cells)
    is_stamped = meaning.field == "requested" and not says_wanted(column) and are_stamps(layout, column)
    return readable, not is_stamped, meaning.rank, True
