"""Orders that are poured in turn: those that a sheet links, and mixes for one site and time."""

from collections.abc import Sequence
from itertools import pairwise

from rmcdp.sheets.columns.headings import has_word
from rmcdp.sheets.orders.order_row import OrderRow
from rmcdp.sheets.remarks import Remarks, quoted, rows_named
from rmcdp.sheets.values import fold

_PRIMER = "grout prim* slurry barbotine coulis amorcage anpump* schlampe schmier* lechada cebado nata graute argamassa"


def link_followers(orders: Sequence[OrderRow], remarks: Remarks) -> None:
    """Make each "Follows" the name of an order. The cell may give its name, its number or its mix."""
    for order in orders:
        if "follows" not in order.fields:
            continue
        if leader := _leader(order, [one for one in orders if one is not order and "name" in one.fields]):
            order.fields["follows"] = leader.fields["name"]
        elif "requested" in order.fields:
            del order.fields["follows"]
            note = "no order of this day, so this one is planned at its own time"
            remarks.cell_notice(order.row, order.sources["follows"], note, by_value=True)


def _leader(order: OrderRow, others: Sequence[OrderRow]) -> OrderRow | None:
    wanted = fold(order.fields["follows"])
    above = [one for one in reversed(others) if one.row.number < order.row.number]
    nearest_first = [*above, *(one for one in others if one.row.number > order.row.number)]
    here = [one for one in nearest_first if fold(one.sheet_name) == fold(order.sheet_name)]
    candidates = (
        *(one for one in nearest_first if wanted == fold(one.sheet_name)),
        *(one for one in nearest_first if wanted in (fold(one.fields["name"]), fold(one.number))),
        *(one for one in here if wanted == fold(one.fields.get("mix", ""))),
    )
    return next(iter(candidates), None)


def mixes_at_once(orders: Sequence[OrderRow]) -> list[list[OrderRow]]:
    """Give each set of rows with one site and time but different mixes, in the order in which to pour them."""
    followed = {order.fields.get("follows") for order in orders}
    groups: dict[object, list[OrderRow]] = {}
    for order in orders:
        fields = order.fields
        if {"name", "requested", "mix"} <= fields.keys() and "follows" not in fields and fields["name"] not in followed:
            state = (order.held, fields.get("will_call"))
            key = (fold(order.sheet_name), fields["requested"], fields.get("customer"), state)
            groups.setdefault(key, []).append(order)
    several = (group for group in groups.values() if len({order.fields["mix"] for order in group}) > 1)
    # What primes the pump's line goes first, wherever the sheet lists it.
    return [sorted(group, key=lambda order: not has_word(order.fields["mix"], _PRIMER)) for group in several]


def pour_in_turn(pours: Sequence[Sequence[OrderRow]], in_turn: bool, remarks: Remarks) -> None:
    """Link the rows of each pour if `in_turn`, and say what was done with them."""
    for pour in pours:
        first, rows = pour[0], rows_named(sorted(order.row.number for order in pour))
        mixes = [quoted(order.fields["mix"]) for order in pour]
        where = f"{quoted(first.sheet_name)} at {first.fields['requested']} ({rows})"
        if in_turn:
            for leader, follower in pairwise(pour):
                follower.fields["follows"] = leader.fields["name"]
            remarks.notice(f"{where} is one pour: {', then '.join(mixes)}.")
        else:
            text = f"{where} has {len(pour)} mixes in column {first.sources['mix'].label}, which are poured at once"
            remarks.notice(f"{text}: {', '.join(mixes)}.", "in turn")
