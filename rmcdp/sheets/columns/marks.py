"""Columns that mark some orders and not others, and so may stop them."""

import re

from rmcdp.sheets.columns import column_values as cells_of
from rmcdp.sheets.columns import vocabulary
from rmcdp.sheets.columns.headings import has_word, without_words
from rmcdp.sheets.columns.layout import Column, Layout
from rmcdp.sheets.orders.statuses import mentions_stopping, stops_order, title_action
from rmcdp.sheets.values import Cell, as_text, fold

_REMOVED = """
    remov* rmv* delet* dropped withdrawn reject* abort* killed suppression retrait retire* rejet* refus
    losch* entfernt* streich* ablehn* absage* abbestell* elimin* borrad* baja retirad* rechaz* exclu* remoca* removid*
    baixa recus* desist*
"""
_REASON = "reason rsn cause motif raison *grund motivo razon causa razao justifica*"
_BESIDE_REMOVED = f"""
    {_REASON} code cd flag ind indicator type date time datum fecha data hora heure dt id no nr order orders ticket
    *kennzeichen kz *code *schlussel codigo cod clave tipo commande auftrag pedido is
"""
_EXPLAINED = f"""
    {vocabulary.OTHER_FIGURES} {vocabulary.NOT_THE_ORDER} {vocabulary.EXTRAS} {vocabulary.OF_A_TRIP} gate zip post*
    plz cep cp lot plot floor level zone area rep sales account acct bay terms {vocabulary.SUPERSEDED}
    commercial vendeur *bearbeiter verkaufer vertreter kostenstelle vendedor comercial
"""
_VAGUE = "code id # number nr type typ tipo class*"
_CODE = re.compile(r"[^\s:]{1,3}|(?=.*[0-9])[^\s:]{4,5}")


def says_why_removed(heading: str) -> bool:
    """Whether the heading is like "Removal code" or "Stornogrund", under which any entry means a cancelled order."""
    rest = without_words(heading, f"{_BESIDE_REMOVED} {vocabulary.SMALL_WORDS}")
    if not rest:
        # German joins the two words.
        rest = without_words(heading, vocabulary.SMALL_WORDS)
    return len(rest.split()) == 1 and (has_word(rest, _REMOVED) or mentions_stopping(rest, cancelling_only=True))


def may_stop_orders(layout: Layout, column: Column) -> bool:
    """Whether it has a yes, a code, a date or a reason for only some orders, and no word in its heading explains it."""
    heading, cells = without_words(column.heading, _VAGUE), cells_of.sample(layout, column)
    if not cells or has_word(heading, f"{vocabulary.OTHER_MATTERS} {_EXPLAINED}"):
        return False
    flags = {cells_of.value_of(cell, "on_hold") for cell in cells}
    has_gaps = cells_of.has_gaps(layout, column)
    if flags == {True, False} or (flags == {True} and has_gaps):
        return True
    if has_gaps and cells_of.are_dates(cells) and not has_word(heading, vocabulary.ORDER_DATE):
        return True
    if set(map(_is_undecided, cells)) == {True, False}:
        return True
    marks = [fold(as_text(cell)) for cell in cells if cells_of.value_of(cell, "on_hold") is not False]
    if has_word(heading, f"{_REASON} {_REMOVED}") or mentions_stopping(heading):
        return bool(marks) and (has_gaps or False in flags)
    return bool(marks) and all(map(_CODE.fullmatch, marks)) and (cells_of.is_sparse(layout, column) or False in flags)


def _is_undecided(cell: Cell) -> bool:
    """Whether it says "Quote" or the like. A plain "Cancelled" stops its order in any column, and "TBC" in none."""
    return title_action(as_text(cell)) == "hold" and not stops_order(as_text(cell))
