import html

import pytest
from markdown_it import MarkdownIt

from rmcdp.ui.widgets.text import escape_markdown


@pytest.mark.parametrize(
    "text", ["**A**", "![x](y.png)", "# 1", "1. Street", "- A", "<b>x</b>", "a_b_c", "`x`", "&amp;", "C:\\new", "07:30"]
)
def test_markdown_shows_the_text_itself(text):
    assert MarkdownIt().render(escape_markdown(text)) == f"<p>{html.escape(text)}</p>\n"
