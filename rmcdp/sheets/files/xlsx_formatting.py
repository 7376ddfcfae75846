"""The formatting of an XLSX workbook. The reader of values gives none, and openpyxl takes minutes over a year's rows.

Any element may have a prefix, as in the `<x:c>` of .NET programs, and rows and cells may leave out their numbers.
"""

import posixpath
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from xml.etree import ElementTree

from rmcdp.sheets.files.extents import column_number
from rmcdp.sheets.files.formatting import Formatting
from rmcdp.sheets.files.number_formats import unit_shown
from rmcdp.sheets.table import MAX_COLUMNS

_ROW = re.compile(rb"<(?:\w+:)?row\b([^<>]*)>")
_COLUMN = re.compile(rb"<(?:\w+:)?col\s([^<>]*)>")
_CELL = re.compile(rb"<(?:\w+:)?c\b([^<>]*)>")
_MERGED = re.compile(rb"""mergeCell\s[^<>]*?ref=["']([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})["']""")
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*["']([^"']*)["']""")
_VALUE = re.compile(rb"<(?:\w+:)?v>\s*([0-9]+)\s*<")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si\b")
_RUN = re.compile(rb"<(?:\w+:)?r>")
_RUN_TEXT = re.compile(rb"<(?:\w+:)?t\b[^<>]*>([^<>]*)<")
_RUN_STYLE = re.compile(rb"<(?:\w+:)?rPr\b")
_STRIKE = re.compile(rb"""<(?:\w+:)?strike\b(?!\s+val=["'](?:0|false))""")


@dataclass(frozen=True)
class _Style:
    struck: bool = False
    unit: str | None = None


def xlsx_formatting(parts: Mapping[str, bytes]) -> dict[str, Formatting]:
    """Give each worksheet's formatting, by its name."""
    styles = _special_styles(parts.get("xl/styles.xml", b"<none/>"))
    texts = _SHARED_TEXT.split(parts.get("xl/sharedStrings.xml", b""))[1:]
    # Only text in several runs has a font of its own.
    rich_texts = {index: text for index, text in enumerate(texts) if _RUN.search(text)}
    return {name: _worksheet(parts[path], styles, rich_texts) for name, path in _worksheet_paths(parts)}


def _worksheet_paths(parts: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    relations = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind("{*}sheets/{*}sheet"):
        relation = next(value for name, value in sheet.items() if name.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", targets[relation])).lstrip("/")
        if path in parts:
            yield sheet.get("name", ""), path


def _special_styles(xml: bytes) -> dict[bytes, _Style]:
    """The styles that strike a cell through or show a unit, by their number."""
    root = ElementTree.fromstring(xml)
    strikes = [font.find("{*}strike") for font in root.iterfind("{*}fonts/{*}font")]
    struck = {str(at) for at, one in enumerate(strikes) if one is not None and one.get("val") not in ("0", "false")}
    units = {one.get("numFmtId"): unit_shown(one.get("formatCode", "")) for one in root.iterfind("{*}numFmts/*")}
    styles = (
        _Style(one.get("fontId") in struck, units.get(one.get("numFmtId"))) for one in root.iterfind("{*}cellXfs/*")
    )
    return {b"%d" % number: style for number, style in enumerate(styles) if style != _Style()}


def _worksheet(xml: bytes, styles: Mapping[bytes, _Style], rich_texts: Mapping[int, bytes]) -> Formatting:
    found = Formatting()
    for left, top, right, bottom in _MERGED.findall(xml):
        found.merged.append(((int(top) - 1, column_number(left) - 1), (int(bottom) - 1, column_number(right) - 1)))
    start, *rows = _ROW.split(xml)
    for column in map(_attributes, _COLUMN.findall(start)):
        if _is_hidden(column, b"width"):
            found.hidden_columns.update(range(int(column[b"min"]) - 1, min(int(column[b"max"]), MAX_COLUMNS)))
    has_style = re.compile(rb"""\ss=["'](?:%s)["']""" % b"|".join(styles))
    shares_strikes = any(map(_STRIKE.search, rich_texts.values()))
    number = 0
    for row, cells in zip(map(_attributes, rows[::2]), rows[1::2], strict=True):
        number = int(row.get(b"r", number + 1))
        if _is_hidden(row, b"ht"):
            found.hidden.add(number - 1)
        elif shares_strikes or b"strike" in cells or (styles and has_style.search(cells)):
            _note_cells(found, number - 1, cells, styles, rich_texts)
    return found


def _note_cells(
    found: Formatting, row: int, xml: bytes, styles: Mapping[bytes, _Style], rich_texts: Mapping[int, bytes]
) -> None:
    pieces, column = _CELL.split(xml)[1:], -1
    for cell, content in zip(map(_attributes, pieces[::2]), pieces[1::2], strict=True):
        column = column_number(cell[b"r"].rstrip(b"0123456789")) - 1 if b"r" in cell else column + 1
        style = styles.get(cell.get(b"s", b"0"), _Style())
        if cell.get(b"t") == b"s" and (index := _VALUE.search(content)):
            content = rich_texts.get(int(index[1]), b"")
        if _is_struck(content, style):
            found.struck.add((row, column))
        if style.unit:
            found.units[row, column] = style.unit


def _is_struck(content: bytes, style: _Style) -> bool:
    """Text in several runs is struck through only if every run is."""
    runs = [run for run in _RUN.split(content)[1:] if (text := _RUN_TEXT.search(run)) and text[1].strip()]
    if not runs:
        return style.struck
    return all(_STRIKE.search(run) if _RUN_STYLE.search(run) else style.struck for run in runs)


def _attributes(tag: bytes) -> dict[bytes, bytes]:
    return dict(_ATTRIBUTE.findall(tag))


def _is_hidden(attributes: Mapping[bytes, bytes], size: bytes) -> bool:
    return attributes.get(b"hidden") in (b"1", b"true") or float(attributes.get(size, 1)) == 0
