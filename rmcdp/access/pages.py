"""The plain pages that are served without Streamlit. Each is one answer, and loads nothing else."""

import secrets
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from starlette.responses import HTMLResponse

_TEMPLATES = Environment(
    loader=PackageLoader("rmcdp.access"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def html_page(template: str, status: int = 200, **values: Any) -> HTMLResponse:
    nonce = secrets.token_hex(16)
    headers = {
        "Cache-Control": "no-store",
        # A plant's address is its secret.
        "Referrer-Policy": "no-referrer",
        "X-Robots-Tag": "noindex",
        "Content-Security-Policy": (
            f"default-src 'none'; style-src 'unsafe-inline'; script-src 'nonce-{nonce}'; connect-src 'self'; "
            "img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
        ),
    }
    text = _TEMPLATES.get_template(f"{template}.html").render(nonce=nonce, **values)
    return HTMLResponse(text.encode(errors="replace"), status, headers)


def notice_page(status: int, heading: str, *lines: str) -> HTMLResponse:
    return html_page("notice", status, heading=heading, lines=lines)
