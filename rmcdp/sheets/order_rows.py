"""Which rows under the headings are orders, and which are totals, section titles or footers."""

import re
from collections.abc import Iterator

from rmcdp.sheets.cells import KINDS, CellError, is_blank, read_cell
from rmcdp.sheets.layout import Layout
from rmcdp.sheets.remarks import Remarks, quoted
from rmcdp.sheets.table import Row
from rmcdp.sheets.values import as_text, fold

_TOTAL = r"(sub|sous|grand)?[ -]?tota(l|ls|les|ux|is)|sum|(zwischen|gesamt|tages)?summe|(ins)?gesamt\w*|som+[ae]|suma"
_AVERAGE = "average|avg|moyenne|durchschnitt|promedio|media|count"
_BESIDE_TOTAL = (
    r"day|daily|for|the|of|all|am|pm|morning|afternoon|orders?|jobs?|loads?|volume|qty|yards|yds?3?|cy|m3|general|geral"
    r"|du|de|del|do|la|jour|journee|dia|tag|commandes?|pedidos?|auftrage|\d+"
)
_FOOTER = re.compile(
    r"(printed|generated|exported|prepared|created|updated|signed|signature|approved|page|notes?|imprime|edite"
    r"|gedruckt|erstellt|stand|seite|unterschrift|impress?o|generado|gerado|pagina|firma|assinatura)\b"
)
_ROUNDING = 0.051
_MENTIONS_TOTAL = re.compile(rf"\b({_TOTAL})\b")
_ONLY_TOTAL = re.compile(rf"(({_BESIDE_TOTAL}) )*({_TOTAL}|{_AVERAGE})( ({_BESIDE_TOTAL}))*")


def order_rows(layout: Layout, remarks: Remarks) -> Iterator[Row]:
    """Every row that is left out is named in a notice."""
    headings = [row.filled for row in layout.header]
    volumes: list[float] = []
    for row in layout.body:
        if row.filled in headings or all(re.fullmatch(r"[-=_*:+ ]+", as_text(cell)) for cell in row.filled):
            continue
        volume = _value(layout, row, "demand")
        if _is_total(layout, row, volume, volumes):
            remarks.notice(f"Row {row.number} ({quoted(row.filled[0])}) is left out as a total.")
        elif _holds_no_order(layout, row):
            remarks.notice(f"Row {row.number} ({quoted(row.filled[0])}) is left out: it holds no order.")
        else:
            volumes.append(volume if isinstance(volume, int | float) else 0)
            yield row


def _value(layout: Layout, row: Row, field: str) -> object:
    """None where the cell is empty or unreadable."""
    try:
        return next((read_cell(field, row.cell(column.index)).value for column in layout.holding(field)), None)
    except CellError:
        return None


def _is_total(layout: Layout, row: Row, volume: object, volumes: list[float]) -> bool:
    """A customer may be called Total, so the word alone is not enough."""
    labels = [" ".join(re.findall(r"\w+", fold(cell))) for cell in row.filled if isinstance(cell, str)]
    named_total = any(map(_ONLY_TOTAL.fullmatch, labels))
    whole_sum = len(volumes) > 1 and isinstance(volume, int | float) and abs(sum(volumes) - volume) < _ROUNDING
    if _value(layout, row, "requested"):
        # A sum dragged across every column leaves a time too.
        return named_total and whole_sum and row == layout.body[-1]
    if named_total or (whole_sum and len(row.filled) == 2):
        return True
    if _value(layout, row, "name") and not any(map(_MENTIONS_TOTAL.search, labels)):
        return False
    return isinstance(volume, int | float) and _adds_up(volume, volumes)


def _adds_up(volume: float, volumes: list[float]) -> bool:
    """To all the volumes above, or to the last few of them."""
    starts = range(max(1, len(volumes) - 1))
    return bool(volumes) and any(abs(sum(volumes[start:]) - volume) < _ROUNDING for start in starts)


def _holds_no_order(layout: Layout, row: Row) -> bool:
    figures = [row.cell(column.index) for column in layout.holding(*KINDS, "requested")]
    if all(is_blank(cell) for cell in figures):
        return True
    if _value(layout, row, "name") is None and all(is_blank(cell) or as_text(cell) == "0" for cell in figures):
        return True
    if _FOOTER.match(fold(as_text(row.filled[0]))):
        return not _value(layout, row, "demand") and not _value(layout, row, "requested")
    return len(row.filled) == 1 and isinstance(row.filled[0], str) and not row.filled[0][0].isdigit()
