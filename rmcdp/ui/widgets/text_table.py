"""A small table of plain text. Unlike `st.table` it reads no Markdown, and it draws at once."""

from collections.abc import Mapping, Sequence
from html import escape

import streamlit as st

_STYLE = """<style>
.text-table { width: 100%; border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
.text-table :is(th, td) { padding: 0.3rem 0.5rem; text-align: left; border-bottom: 1px solid rgba(127,140,154,0.3); }
.text-table th { font-weight: 600; opacity: 0.75; }
.text-table td { overflow-wrap: anywhere; white-space: pre-line; }
.text-table td.figure { white-space: nowrap; }
</style>"""
_LONGEST_FIGURE = 16


def text_table(rows: Sequence[Mapping[str, str]]) -> None:
    if not rows:
        return
    head = "".join(f"<th>{escape(heading)}</th>" for heading in rows[0])
    body = "".join(f"<tr>{''.join(map(_cell, row.values()))}</tr>" for row in rows)
    st.html(f'{_STYLE}<table class="text-table"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>')


def _cell(text: str) -> str:
    return f'<td class="{"figure" if len(text) <= _LONGEST_FIGURE else ""}">{escape(text)}</td>'
