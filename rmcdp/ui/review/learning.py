"""The learned times, each with its evidence. Nothing is changed until the user presses the button."""

import hashlib
from functools import partial

import pandas as pd
import streamlit as st

from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.model.faults import counted
from rmcdp.model.hours.traffic import Traffic
from rmcdp.review.learning.lessons import Lessons
from rmcdp.review.learning.offers import Offers, SiteOffer
from rmcdp.review.learning.seen_loads import SeenLoad
from rmcdp.review.learning.taking import ChosenOffers
from rmcdp.review.learning.words import basis, site_row, spread_sentence, traffic_sentence
from rmcdp.review.saved import loads_to_learn_from
from rmcdp.store.day_index import DaySummary
from rmcdp.ui import session
from rmcdp.ui.review.past_exports import past_exports
from rmcdp.ui.week.steps import attempt, last_refusal
from rmcdp.ui.widgets.text import escape_markdown
from rmcdp.week.learned_times import Learners, TakenOffers
from rmcdp.week.order_book import OrderBook
from rmcdp.wording.measure import listed

_TAKEN, _UNDER_WAY = "learned-times-taken", "learned-times-under-way"
_ROW_PIXELS, _MOST_ROWS_SHOWN = 35, 9


def learned_times(observed: dict[str, DaySummary]) -> None:
    days = session.workspace()
    with st.spinner("Reading the days…"):
        loads = loads_to_learn_from(days.folder, observed, days.current.draft)
    last_refusal()
    with st.container():
        if loads:
            _offers(loads)
        else:
            st.info(
                "There are no observed times to learn from yet. Once there are, each site's drive and pace, the rush "
                "hours and how much they vary are offered here. An export of past weeks gives them at once."
            )
    past_exports(is_open=not loads)


def _offers(loads: list[SeenLoad]) -> None:
    days = session.workspace()
    learners = Learners(OrderBook(days), with_days_under_way=st.session_state.get(_UNDER_WAY, False))
    book, drafts = learners.site_book(), [work.draft for work in learners.days.values()]
    lessons = Lessons(loads, [row.name for rows in (book.sites, *(draft.rows for draft in drafts)) for row in rows])
    offers = Offers(lessons, learners.set_up, drafts, book)
    _what_was_taken(learners)
    st.caption(basis(loads))
    chosen, others, traffic = _choose(offers)
    if chosen is not None:
        _use(learners, chosen)
    elif others:
        st.success("What you typed agrees with the times seen, as far as they can tell.")
    else:
        st.info("Too few loads have been timed to say anything yet. A site needs three.")
    if others:
        with st.expander(f"{counted(len(others), 'figure')} with no clear difference from yours"):
            st.dataframe(_table(offers, others, traffic), hide_index=True)


def _choose(offers: Offers) -> tuple[ChosenOffers | None, list[SiteOffer], Traffic]:
    """Draw the offers. Give those that are ticked, or None if there are none; the figures that agree; the traffic."""
    rush = offers.traffic()
    takes_rush = rush is not None and _tick("Rush hours", traffic_sentence(rush))
    traffic = rush.learned if rush and takes_rush else traffic_of(offers.set_up)
    spread = offers.spread(traffic)
    takes_spread = spread is not None and _tick("How much times vary", spread_sentence(spread))
    sites = offers.sites(traffic)
    differing = [offer for offer in sites if offer.differs]
    ticked = _tick_sites(offers, differing, traffic) if differing else ()
    chosen = ChosenOffers(
        offers.lessons.site_key, ticked, rush if takes_rush else None, spread if takes_spread else None
    )
    return chosen if rush or spread or differing else None, [offer for offer in sites if not offer.differs], traffic


def _tick(title: str, sentence: str) -> bool:
    return st.checkbox(f"**{title}.** {escape_markdown(sentence)}", True, f"learned-{title}", width="stretch")


def _table(offers: Offers, sites: list[SiteOffer], traffic: Traffic) -> pd.DataFrame:
    return pd.DataFrame([site_row(offer, offers.set_up, on_a_free_road=bool(traffic)) for offer in sites])


def _tick_sites(offers: Offers, sites: list[SiteOffer], traffic: Traffic) -> tuple[SiteOffer, ...]:
    """Ticks go by the place of a row, so they start anew when the rows change."""
    # Orders of one site that were given different figures may differ for a reason.
    usual = [place for place, offer in enumerate(sites) if len(offer.typed) < 2]
    rows = hashlib.sha256(ascii([(offer.key, offer.figure) for offer in sites]).encode()).hexdigest()
    table = st.dataframe(
        _table(offers, sites, traffic),
        height=_ROW_PIXELS * (1 + min(len(sites), _MOST_ROWS_SHOWN)) + 3,
        hide_index=True,
        key=f"learned-sites-{rows}",
        on_select="rerun",
        selection_default={"selection": {"rows": usual}},
    )
    return tuple(sites[place] for place in sorted(table["selection"]["rows"]))


def _use(learners: Learners, chosen: ChosenOffers) -> None:
    def take() -> str:
        taken = st.session_state[_TAKEN] = learners.take(chosen)
        return taken.sentence

    places = [counted(len(learners.days), "coming day")] * bool(learners.days) + ["days that you begin later"]
    where = "this sample alone" if learners.is_sample else listed([*places, "the site book"])
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Use {counted(len(chosen), 'ticked figure')}"
        st.button(label, "use-learned", type="primary", disabled=not chosen, on_click=attempt, args=[take])
        st.caption(f"They go into {where}. A day that changes is planned again when you open it.", width="content")
    if learners.under_way:
        st.checkbox("Change the day that is under way too, from now on", key=_UNDER_WAY)


def _what_was_taken(learners: Learners) -> None:
    taken: TakenOffers | None = st.session_state.get(_TAKEN)

    def take_back(taken: TakenOffers) -> str:
        sentence = learners.take_back(taken)
        del st.session_state[_TAKEN]
        return sentence

    # Always there, so that the table below keeps its place.
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if taken:
            st.success(escape_markdown(taken.sentence))
            st.button("Take back", icon=":material/undo:", on_click=attempt, args=[partial(take_back, taken)])
