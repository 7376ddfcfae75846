"""The ways in which the site book changes."""

import datetime
from collections.abc import Mapping, Sequence

from rmcdp.model.day import Day
from rmcdp.model.faults import Fault, InputError
from rmcdp.sheets.fields import PACE
from rmcdp.store.cells import is_estimate
from rmcdp.store.draft import Cells, Row
from rmcdp.store.drafting import draft_of
from rmcdp.store.fields import BY_PLANT, by_plant, split_key
from rmcdp.store.leftovers import is_sample_order, sample_notes
from rmcdp.store.site_book import BOOK_FIELDS, MAX_SITES, Site, SiteBook, book_key, cell_fault


def learned(book: SiteBook, day: Day, date: str) -> SiteBook:
    """With the day's own orders. The latest day wins, but not over what was chosen in the book."""
    book, draft = book.in_units(day.units), draft_of(day)
    sites = {site.id: site for site in book.sites}
    for row in draft.rows:
        known = book.find(row.name)
        if is_sample_order(draft, row) or (not known and book.removed.get(book_key(row.name), "") >= date):
            continue
        cells = {key: text for key, text in row.cells.items() if split_key(key)[0] in BOOK_FIELDS}
        cells = {key: text for key, text in cells.items() if text not in sample_notes()}
        cells = {key: text for key, text in cells.items() if not cell_fault(Row(cells=cells), key, day.units)}
        site = _updated(sites[known.id], cells, date) if known else Site(cells=cells, as_of=date)
        sites[site.id] = site
    spare = sorted((site for site in sites.values() if not site.chosen), key=lambda site: site.as_of)
    for site in spare[: max(0, len(sites) - MAX_SITES)]:
        del sites[site.id]
    return book.but(sites=_by_name(list(sites.values())))


def _updated(site: Site, cells: Cells, date: str) -> Site:
    changes: Cells = {}
    for rivals in dict.fromkeys(_rivals(key) for key in cells if key != "name"):
        had = [site.cells[key] for key in rivals if key in site.cells]
        only_guessed = all(is_estimate(cells[key]) for key in rivals if key in cells) and rivals != ("note",)
        is_better = not had or (date >= site.as_of and (not only_guessed or all(map(is_estimate, had))))
        if is_better and not set(rivals) & set(site.chosen):
            changes |= {key: cells.get(key, "") for key in rivals}
    return site.with_cells(changes).but(as_of=max(site.as_of, date))


def _rivals(key: str) -> tuple[str, ...]:
    """Cells that override each other, and so change together."""
    if plant := split_key(key)[1]:
        return tuple(by_plant(field, plant) for field in BY_PLANT)
    return PACE if key in PACE else (key,)


def with_edits(book: SiteBook, seen: Sequence[Row], typed: Sequence[Row]) -> SiteBook:
    """With what the user changed in a table of some of its sites. Raises `InputError` past the limit."""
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
    """An imported cell replaces the book's, and an empty one leaves it. Raises `InputError` past the limit."""
    sites, ids = {site.id: site for site in book.sites}, {key: site.id for key, site in book.by_name.items()}
    for cells in rows:
        site = sites.get(ids.get(book_key(cells["name"]), ""), Site())
        ids[book_key(cells["name"])] = site.id
        overridden = {key: "" for own in cells if split_key(own)[1] for key in _rivals(own)}
        sites[site.id] = _with_chosen(site, overridden | cells)
    return _within_limit(book, _by_name([site for site in sites.values() if site.filled]))


def with_plants_renamed(book: SiteBook, names: Mapping[str, str]) -> SiteBook:
    """The times under the old names stay too, for the days that still use those."""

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
