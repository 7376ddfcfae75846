"""Putting the offers that the user chose into a day's draft and into the site book."""

from collections import defaultdict
from dataclasses import dataclass

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive.hours import traffic_of
from rmcdp.dayfile.fields import by_plant
from rmcdp.editor.draft import Cells, Draft, Row
from rmcdp.editor.site_book.book import SiteBook
from rmcdp.editor.site_book.edits import with_imported
from rmcdp.model.clock import clock
from rmcdp.review.learning.lessons import SiteKeys
from rmcdp.review.learning.offers import DriveFigure, SiteOffer, SpreadOffer, TrafficOffer, TypedRow, typed_orders


@dataclass(frozen=True)
class ChosenOffers:
    site_key: SiteKeys
    sites: tuple[SiteOffer, ...] = ()
    traffic: TrafficOffer | None = None
    spread: SpreadOffer | None = None

    @property
    def changes_set_up(self) -> bool:
        return bool(self.traffic or self.spread)

    def __len__(self) -> int:
        return len(self.sites) + bool(self.traffic) + bool(self.spread)

    def in_draft(self, draft: Draft, day: Day) -> Draft:
        """Give the draft of this day with the figures. Rush hours or a spread that are special to the day stay."""
        by_site = defaultdict(list)
        for offer in self.sites:
            by_site[offer.key].append(offer.figure)

        def changed(typed: TypedRow) -> Row:
            row = typed.row
            for figure in by_site.get(self.site_key(row.name), ()):
                # A drive from a plant for which the order has no figure would let that plant serve it.
                if figure.typed_in(typed) is not None:
                    row = row.with_cells(figure.cells_for(typed))
            return row

        draft = draft.but(rows=tuple(map(changed, typed_orders(draft))))
        if self.traffic and traffic_of(day) == self.traffic.typed:
            cells = (
                {"from": clock(start), "to": clock(end), "percent": str(percent)}
                for start, end, percent in self.traffic.learned.spells
            )
            draft = draft.with_table("traffic", [Row(cells=spell) for spell in cells])
        if self.spread and day.spread == self.spread.typed:
            percents = {f"spread.{name}": str(value) for name, value in self.spread.learned.to_json().items()}
            draft = draft.but(settings=draft.settings.with_cells(percents))
        return draft

    def in_book(self, book: SiteBook, units: str) -> SiteBook:
        """Give the site book with the figures, as if they had been typed into it. Raises `InputError` if it is full."""
        book = book.in_units(units)
        rows: dict[str, Cells] = {}
        for offer in self.sites:
            site = book.find(offer.site) or Row(cells={"name": offer.site})
            cells = rows.setdefault(offer.key, {"name": site.name})
            cells |= offer.figure.cells_for(TypedRow(site, units, None))
            if isinstance(offer.figure, DriveFigure):
                # An imported travel time would empty the distance beside it.
                distance = by_plant("distance", offer.figure.plant)
                cells |= {distance: site.cells[distance]} if distance in site.cells else {}
        return with_imported(book, list(rows.values()))
