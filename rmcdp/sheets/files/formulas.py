"""Formulas that were saved without their value, as programs other than a spreadsheet write them.

The workbook reader gives such a cell as empty, or as 0. So it is rewritten as marked text before it is read.
"""

import re

from rmcdp.sheets.values import Cell, Formula

_MARK = "\ue000="
# .NET programs give each element a prefix, as in <x:c>.
_XLSX = re.compile(
    rb"<(?P<prefix>(?:\w+:)?)c(?P<attributes>\s[^<>]{0,200}|)>\s*"
    rb"<(?P=prefix)f\b[^<>]{0,200}?(?:/>|>(?P<formula>[^<>]*)</(?P=prefix)f>)\s*"
    rb"(?:<(?P=prefix)v ?/>|<(?P=prefix)v>(?P<value>[^<>]*)</(?P=prefix)v>)?\s*</(?P=prefix)c>"
)
_HAS_FORMULA = re.compile(rb"[<:]f[\s/>]|table:formula=")
_TYPE = re.compile(rb"""\st=["'](\w*)["']""")
_ODS = re.compile(rb'<table:table-cell ([^<>]{0,300}?)table:formula="(?:\w+:)?=?([^"<>]*)"([^<>]{0,300}?)(/?)>')


def with_unsaved_marked(part: bytes, uncalculated: bool) -> bytes:
    """Mark formulas with no saved value. If the workbook is `uncalculated` and all say 0, none has one."""
    if not _HAS_FORMULA.search(part):
        return part
    zeros = uncalculated and all(cell["value"] in (None, b"", b"0") for cell in _XLSX.finditer(part))

    def xlsx(cell: re.Match[bytes]) -> bytes:
        is_saved = cell["value"] or _TYPE.findall(cell["attributes"]) == [b"str"]
        if is_saved and not zeros:
            return cell[0]
        text, prefix = _MARK.encode() + (cell["formula"] or b""), cell["prefix"]
        opening = b'<%sc%s t="str">' % (prefix, _TYPE.sub(b"", cell["attributes"]))
        return b"%s<%sv>%s</%sv></%sc>" % (opening, prefix, text, prefix, prefix)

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
