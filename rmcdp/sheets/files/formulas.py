"""Formulas that were saved without their value, as programs other than a spreadsheet write them.

The workbook reader gives such a cell as empty, or as 0. So it is rewritten as marked text before it is read.
"""

import re

from rmcdp.sheets.values import Cell, Formula

_MARK = "\ue000="
_XLSX = re.compile(rb"<c ([^<>]{0,200})><f\b[^<>]{0,200}?(?:/>|>([^<>]*)</f>)(?:<v ?/>|<v>([^<>]*)</v>)?</c>")
_ODS = re.compile(rb'<table:table-cell ([^<>]{0,300}?)table:formula="(?:\w+:)?=?([^"<>]*)"([^<>]{0,300}?)(/?)>')


def with_unsaved_marked(part: bytes, uncalculated: bool) -> bytes:
    """Mark formulas with no saved value. If the workbook is `uncalculated` and all say 0, none has one."""
    zeros = uncalculated and all(value in (b"", b"0") for _, _, value in _XLSX.findall(part))

    def xlsx(cell: re.Match[bytes]) -> bytes:
        saved = cell[3] or (b"" if b't="str"' in cell[1] and not zeros else None)
        if saved is not None and not zeros:
            return cell[0]
        return b'<c %s t="str"><v>%s</v></c>' % (re.sub(rb'\bt="\w*"', b"", cell[1]), _MARK.encode() + (cell[2] or b""))

    def ods(cell: re.Match[bytes]) -> bytes:
        others = cell[1] + cell[3]
        # A formula whose value is empty text has a paragraph in it.
        if b"value=" in others or part.startswith(b"<text:p", cell.end()):
            return cell[0]
        others = re.sub(rb'office:value-type="\w*"', b"", others)
        text = _MARK.encode() + cell[2]
        return b'<table:table-cell %s office:value-type="string" office:string-value="%s"%s>' % (others, text, cell[4])

    return _ODS.sub(ods, _XLSX.sub(xlsx, part))


def as_formula(cell: Cell) -> Cell:
    return Formula(cell[1:]) if isinstance(cell, str) and cell.startswith(_MARK) else cell
