"""The ways in which the site book changes."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.fields import by_plant, split_key
from rmcdp.dayfile.spelling import without_number
from rmcdp.editor.cells import is_estimate
from rmcdp.editor.change_times import CellTimes
from rmcdp.editor.draft import Cells, Row
from rmcdp.editor.drafting import draft_of
from rmcdp.editor.sample_parts import is_sample_order
from rmcdp.editor.site_book.book import MAX_SITES, Site, SiteBook, book_key, figures_of, rivals_of
from rmcdp.model.faults import Fault, InputError


def learned(
    book: SiteBook, day: Day, date: str, key: str = "", times: Mapping[str, CellTimes] | None = None
) -> SiteBook:
    """Add the figures of the day's own orders. A note is not taken, as it may be about one pour alone.

    key: the saved day's. times: when each order's figures were entered, by its name.
    """
    book, draft = book.in_units(day.units), draft_of(day)
    sites = {site.id: site for site in book.sites}
    for name, orders in _by_site(book, [row for row in draft.rows if not is_sample_order(draft, row)]).items():
        known = book.find(name)
        if not known and book.removed.get(book_key(name), "") >= date:
            continue
        site = known or Site(cells={"name": name})
        for figure in _latest_figures(orders, times or {}, day.units):
            if _is_better(figure, site, date, key):
                site = _with_figure(site, figure, key)
        sites[site.id] = site.but(as_of=max(site.as_of, date))
    spare = sorted((site for site in sites.values() if not site.chosen), key=lambda site: site.as_of)
    for site in spare[: max(0, len(sites) - MAX_SITES)]:
        del sites[site.id]
    return book.but(sites=_by_name(list(sites.values())))


class _Figure(NamedTuple):
    """One thing that an order says of its site, such as the way from one plant."""

    keys: tuple[str, ...]
    cells: Cells
    entered: float

    @property
    def is_estimate(self) -> bool:
        return all(map(is_estimate, self.cells.values()))


def _by_site(book: SiteBook, orders: Sequence[Row]) -> dict[str, list[Row]]:
    """Group orders under their site's name, so that a second pour is not taken for a site of its own."""
    names = {book_key(order.name): order.name for order in reversed(orders)}
    groups: dict[str, list[Row]] = {}
    for order in orders:
        known, key = book.find(order.name), book_key(order.name)
        name = known.name if known else names.get(without_number(key), names[key])
        groups.setdefault(name, []).append(order)
    return groups


def _latest_figures(orders: Sequence[Row], times: Mapping[str, CellTimes], units: str) -> Iterable[_Figure]:
    figures = []
    for order in orders:
        cells, entered = figures_of(order, units), times.get(order.name, {})
        for keys in dict.fromkeys(map(rivals_of, cells)):
            given = {key: cells[key] for key in keys if key in cells}
            figures.append(_Figure(keys, given, max(entered.get(key, 0) for key in given)))
    figures.sort(key=lambda figure: (not figure.is_estimate, figure.entered))
    return {figure.keys: figure for figure in figures}.values()


def _is_better(figure: _Figure, site: Site, date: str, day_key: str) -> bool:
    """The last entered wins, and failing that the latest date, but not over what was chosen in the book."""
    had = [site.cells[key] for key in figure.keys if key in site.cells]
    if not set(figure.keys).isdisjoint(site.chosen):
        return False
    if not had:
        return True
    if figure.is_estimate and not all(map(is_estimate, had)):
        return False
    entered, source = site.entered.get(figure.keys[0], (0, None))
    # A day can take back what it taught, as with Undo.
    if source == day_key:
        return True
    return figure.entered > entered if figure.entered or entered else date >= site.as_of


def _with_figure(site: Site, figure: _Figure, day_key: str) -> Site:
    entered = {key: value for key, value in site.entered.items() if key != figure.keys[0]}
    if figure.entered:
        entered[figure.keys[0]] = figure.entered, day_key
    return site.with_cells(dict.fromkeys(figure.keys, "") | figure.cells).but(entered=entered)


def with_edits(book: SiteBook, seen: Sequence[Row], typed: Sequence[Row]) -> SiteBook:
    """Take in what the user changed in a table of some sites. Raises `InputError` past the limit."""
    sites, was = {site.id: site for site in book.sites}, {row.id: row.cells for row in seen}
    for row in typed:
        old = was.get(row.id, {})
        changes = {key: row.cells.get(key, "") for key in old | row.cells if old.get(key) != row.cells.get(key)}
        sites[row.id] = _with_chosen(sites.get(row.id, Site(id=row.id)), changes)
    deleted = was.keys() - {row.id for row in typed}
    changed = _within_limit(book, [site for site in sites.values() if site.id not in deleted])
    gone = dict.fromkeys(book.by_name.keys() - changed.by_name.keys(), datetime.date.today().isoformat())
    last_days = {key: max(today, book.by_name[key].as_of) for key, today in gone.items()}
    return changed.but(removed=book.removed | last_days)


def with_imported(book: SiteBook, rows: Sequence[Cells]) -> SiteBook:
    """Replace the book's cells by imported ones that are not empty. Raises `InputError` past the limit."""
    sites, ids = {site.id: site for site in book.sites}, {key: site.id for key, site in book.by_name.items()}
    for cells in rows:
        site = sites.get(ids.get(book_key(cells["name"]), ""), Site())
        ids[book_key(cells["name"])] = site.id
        overridden = {key: "" for given in cells if split_key(given)[1] for key in rivals_of(given)}
        sites[site.id] = _with_chosen(site, overridden | cells)
    return _within_limit(book, _by_name([site for site in sites.values() if site.filled]))


def with_plants_renamed(book: SiteBook, names: Mapping[str, str]) -> SiteBook:
    """Add the new names. The times under the old ones stay too, for the days that still use those."""

    def with_copies(site: Site) -> Site:
        parts = ((*split_key(key), text) for key, text in site.cells.items())
        copies = {by_plant(field, names[plant]): text for field, plant, text in parts if plant in names}
        return site.with_cells(copies | site.cells)

    return book.but(sites=tuple(map(with_copies, book.sites)))


def _with_chosen(site: Site, cells: Cells) -> Site:
    return site.with_cells(cells).but(chosen=tuple(dict.fromkeys([*site.chosen, *cells])))


def _by_name(sites: Sequence[Site]) -> tuple[Site, ...]:
    return tuple(sorted((site for site in sites if site.filled), key=lambda site: book_key(site.name)))


def _within_limit(book: SiteBook, sites: Sequence[Site]) -> SiteBook:
    if (count := sum(site.filled for site in sites)) > MAX_SITES:
        message = f"That would make {count:,} sites; the book holds at most {MAX_SITES:,}. It is unchanged."
        raise InputError([Fault(message, kind="limit")])
    return book.but(sites=tuple(sites))
