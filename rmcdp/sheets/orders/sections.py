"""Titles between the orders that say something of the rows below: WILL CALL, a day, a plant, PM."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace

from rmcdp.sheets.cells.dates import named_day, title_dates
from rmcdp.sheets.cells.half_days import half_of
from rmcdp.sheets.columns.layout import Layout
from rmcdp.sheets.orders.order_row import SheetSection
from rmcdp.sheets.orders.statuses import may_head_a_status, title_action
from rmcdp.sheets.table import TableRow
from rmcdp.sheets.values import as_text, fold

FOOTER = re.compile(
    r"(printed|generated|exported|prepared|created|updated|signed|signature|approved by|page|notes?|imprime|edite"
    r"|gedruckt|erstellt|stand(?! ?-?by)|seite|unterschrift|impress?o|generado|gerado|pagina|firma|assinatura)\b"
)
_PLANT = r"(?:plant|depot|centrale|usine|werk|planta|central|usina)"
_PLANT_TITLE = re.compile(rf"(?:{_PLANT}\W+\w+(?: \w+){{0,2}}|\w+(?: \w+)? (?:plant|depot))")
_MOST_WORDS = 10


def title_text(row: TableRow) -> str:
    return " ".join(as_text(cell)[:200] for cell in row.filled)


class Sections:
    def __init__(self, layout: Layout, plants: Sequence[str]) -> None:
        self._plants = {fold(name) for name in plants}
        lone = [title_text(row) for row in (*layout.titles, *layout.body) if len(row.filled) == 1]
        # "Morgen" and "mañana" mean the morning where there is an afternoon, and otherwise tomorrow.
        self._has_afternoon = any(half_of(text) in ("pm", "afternoon") for text in lone)
        self.current = SheetSection()
        for row in layout.titles:
            self.enter(row)
        # Above the headings, only the nearest title can be a status; and a firm's own name may end in "Plant".
        if self.current.status not in layout.titles[-1:]:
            self.current = replace(self.current, status=None)

    def enter(self, row: TableRow) -> bool:
        """Take in a row that holds no order. False if it says nothing that is understood."""
        text, before = title_text(row), self.current
        words = fold(text).strip(" *-=_#:")
        if FOOTER.match(words) or len(words.split()) > _MOST_WORDS:
            return False
        action = title_action(words) if len(row.filled) == 1 else None
        morning = self._has_afternoon and words in ("morgen", "manana")
        if title_dates(text) or (not morning and named_day(words, datetime.date.today())):
            self.current = SheetSection(day=row, plant=before.plant, status=row if action in ("hold", "skip") else None)
        elif action or (len(row.filled) == 1 and may_head_a_status(words)):
            self.current = replace(before, status=None if action == "send" else row)
        elif words in self._plants or _PLANT_TITLE.fullmatch(words):
            self.current = SheetSection(day=before.day, plant=text.strip(" *-=_#:"))
        else:
            if half := half_of(words):
                self.current = replace(before, half=half, status=None if before.half else before.status)
            return False
        return True
