"""Orders filled in from the site book, and saying so."""

import streamlit as st

from rmcdp.dayfile.fields import ORDER_FIELDS, split_key
from rmcdp.dayfile.spelling import free_name
from rmcdp.editor.draft import Cells, Draft, Row, filled
from rmcdp.editor.row_reader import short
from rmcdp.editor.sample_parts import is_sample, without_sample_orders
from rmcdp.editor.site_book.book import SiteBook, with_known_sites
from rmcdp.session.open_day import OpenDay
from rmcdp.ui.widgets.text import escape_markdown

_FILLED, _PICKED = "filled-from-book", "known-site"
_MOST_NAMED = 4


def filled_in(current: OpenDay, draft: Draft, before: Draft, book: SiteBook) -> Draft:
    draft, cells = with_known_sites(draft, before, book)
    if cells:
        lines = [f"{short(name)}: {_listed(filled)}" for name, filled in cells.items()]
        more = [f"and {len(lines) - _MOST_NAMED} more orders"] if len(lines) > _MOST_NAMED else []
        st.session_state[_FILLED] = current.key, set(cells), [*lines[:_MOST_NAMED], *more]
    return draft


def _listed(cells: Cells) -> str:
    names = [name for name in ORDER_FIELDS if name in {split_key(key)[0] for key in cells}]
    return ", ".join(
        f'note "{short(cells[name])}"' if name == "note" else ORDER_FIELDS[name].label.lower() for name in names
    )


def filled_notice(current: OpenDay) -> None:
    key, names, lines = st.session_state.get(_FILLED, (None, set(), []))
    if key == current.key and names & {row.name for row in current.draft.rows}:
        st.info("\n".join(["**Filled in for a known site**", *(f"- {escape_markdown(line)}" for line in lines)]))


def known_site_picker(current: OpenDay, book: SiteBook) -> None:
    """Finds a site by a few letters of its name."""

    def add() -> None:
        name, st.session_state[_PICKED] = st.session_state[_PICKED], None
        before = without_sample_orders(current.draft) if is_sample(current.draft) else current.draft
        if name:
            free = free_name(name, {row.name for row in before.rows})
            current.type(filled_in(current, before.but(rows=(*before.rows, Row(cells={"name": free}))), before, book))

    if names := [site.name for site in filled(book.sites) if site.name]:
        st.selectbox(
            "Known site",
            list(dict.fromkeys(names)),
            None,
            key=_PICKED,
            on_change=add,
            placeholder="Add an order for a known site",
            label_visibility="collapsed",
            width=280,
        )
