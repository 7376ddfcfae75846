"""Making, showing and withdrawing each plant's link."""

from collections.abc import Callable, Sequence
from urllib.parse import urlsplit

import streamlit as st

from rmcdp.access.addresses import urls_for_others
from rmcdp.access.links import PlantLinks
from rmcdp.access.qr_code import qr_code
from rmcdp.model.faults import InputError
from rmcdp.store.disk import data_dir
from rmcdp.ui.other_screens.server import listens_on
from rmcdp.ui.widgets.text import escape_markdown

_ONLY_HERE = (
    "Only this computer can reach rmcdp now. To let phones and other computers in, set a password, close rmcdp, "
    "and start it with `--address 0.0.0.0`. docs/install.md shows how, under Other computers and phones."
)
# Looking up this computer's name can take seconds, and Set-up runs at every edit.
_urls_for_others = st.cache_data(ttl=600, show_spinner=False)(urls_for_others)


def plant_links(plants: Sequence[str]) -> None:
    links = PlantLinks(data_dir())
    st.markdown("**Links for batchers**")
    st.caption("A link shows one plant's next loads today, on any phone. It needs no password, and changes nothing.")
    try:
        paths = links.paths()
    except InputError as error:
        st.error(escape_markdown(str(error)))
        _button("Withdraw all links", "withdraw-all", links.withdraw_all)
        return
    server = _server_url()
    for plant in dict.fromkeys([*plants, *paths]):
        with st.container(border=True, gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                elsewhere = "" if plant in plants else " :gray[is not a plant of the open day]"
                st.markdown(f"**{escape_markdown(plant)}**{elsewhere}")
                _actions(links, plant, server + paths[plant] if plant in paths else None)
            if plant in paths:
                st.code(server + paths[plant], language=None, wrap_lines=True)


def _server_url() -> str:
    urls = _urls_for_others(listens_on(), st.get_option("server.port"), st.context.url)
    if not urls:
        st.info(_ONLY_HERE, icon=":material/lan:")
        opened = urlsplit(st.context.url or "")
        return f"{opened.scheme}://{opened.netloc}"
    if len(urls) == 1:
        return urls[0]
    return st.selectbox("This computer's address", urls, help="If a phone cannot open a link, try another of these.")


def _actions(links: PlantLinks, plant: str, url: str | None) -> None:
    if url is None:
        _button("Make a link", f"make-link-{plant}", lambda: links.make(plant))
        return
    st.link_button("Open", url, icon=":material/open_in_new:")
    with st.popover("Scan", icon=":material/qr_code:", key=f"scan-link-{plant}"):
        st.image(qr_code(url), width=200)
    with st.popover("Withdraw", key=f"ask-withdraw-{url}"):
        st.markdown("It stops working on every phone. You can then make a new one.")
        _button("Withdraw the link", f"withdraw-link-{plant}", lambda: links.withdraw(plant))


def _button(label: str, key: str, change: Callable[[], None]) -> None:
    if st.button(label, key=key):
        try:
            change()
        except InputError as error:
            st.error(escape_markdown(str(error)))
        else:
            st.rerun()
