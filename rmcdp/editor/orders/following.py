"""Which order the text under Follows means, and keeping that true while orders are renamed and deleted."""

from collections.abc import Sequence

from rmcdp.dayfile.spelling import without_number
from rmcdp.editor.draft import Row
from rmcdp.sheets.values import fold


def leaders_in(rows: Sequence[Row]) -> dict[str, Row]:
    """Give the row that each follower means, by the follower's id. Text that means no order has no entry.

    The text is a name, whatever its capitals, or an order number, or the mix of another order at the same site.
    """
    followers = [row for row in rows if "follows" in row.cells]
    named = [row for row in rows if row.name] if followers else []
    by_text = {fold(row.cells["reference"]): row for row in reversed(named) if "reference" in row.cells}
    by_text |= {fold(row.origin): row for row in reversed(named) if row.origin}
    by_text |= {fold(row.name): row for row in reversed(named)}
    by_name = {row.name: row for row in reversed(named)}
    leaders: dict[str, Row] = {}
    follower_of: dict[str, Row] = {}
    for row in followers:
        text = row.cells["follows"]
        leader = by_name.get(text) or by_text.get(fold(text)) or _with_mix(text, row, named)
        if leader is None:
            continue
        # The third mix of a pour names its site too, and means the last order there so far.
        if fold(text) == _site(row):
            leader = _last_of_the_pour(leader, follower_of)
        leaders[row.id] = leader
        follower_of.setdefault(leader.id, row)
    return leaders


def _site(row: Row) -> str:
    return fold(without_number(row.name))


def _with_mix(mix: str, row: Row, rows: Sequence[Row]) -> Row | None:
    others = (other for other in rows if other is not row and fold(other.cells.get("mix", "")) == fold(mix))
    return next((other for other in others if _site(other) == _site(row)), None)


def _last_of_the_pour(leader: Row, follower_of: dict[str, Row]) -> Row:
    seen = {leader.id}
    while (follower := follower_of.get(leader.id)) and follower.id not in seen and _site(follower) == _site(leader):
        leader = follower
        seen.add(leader.id)
    return leader


def with_leaders_kept(rows: Sequence[Row], before: Sequence[Row]) -> tuple[Row, ...]:
    """Let each follower whose Follows was not typed go on following the same order, under its new name.

    Where that order was deleted, the follower takes its place.
    """
    leaders_before, leaders = leaders_in(before), leaders_in(rows)
    old = {row.id: row for row in before}
    by_id = {row.id: row for row in rows if row.filled}
    # An order that is pasted into another row takes its name with it.
    arrived = {row.name: row for row in rows if row.name and row.name != old.get(row.id, Row()).name}

    def as_it_is_now(leader: Row) -> Row | None:
        return arrived.get(leader.name) or by_id.get(leader.id)

    def kept(row: Row) -> Row:
        was = old.get(row.id, Row())
        leader = leaders_before.get(row.id)
        if leader is None or row.cells.get("follows") != was.cells["follows"]:
            return row
        deleted: list[Row] = []
        while (staying := as_it_is_now(leader)) is None:
            deleted.append(leader)
            if (leader := leaders_before.get(leader.id)) is None or leader in deleted:
                return _in_place_of(row, deleted[-1])
        meant = leaders.get(row.id)
        is_renamed = fold(leader.name) == fold(was.cells["follows"]) and staying.name != leader.name
        if staying.name and staying.id != row.id and (is_renamed or meant is None or meant.id != staying.id):
            return row.with_cells({"follows": staying.name})
        return row

    return tuple(map(kept, rows))


def _in_place_of(row: Row, first: Row) -> Row:
    """The time and the pump of a pour are on its first order, and its state holds for all."""
    taken_over = {key: first.cells[key] for key in ("requested", "pumps", "will_call", "on_hold") if key in first.cells}
    return row.with_cells({"follows": ""} | taken_over)
