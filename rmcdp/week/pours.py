"""Taking pours out of one day's draft and putting them into another's. A pour always goes whole."""

from collections.abc import Sequence

from rmcdp.dayfile.fields import ORDER_FIELDS, split_key
from rmcdp.dayfile.spelling import free_name, without_number
from rmcdp.editor.draft import Draft, Row, filled, new_id
from rmcdp.editor.edits import without_events
from rmcdp.editor.reading import read_draft
from rmcdp.editor.renaming import renamed
from rmcdp.model.faults import InputError
from rmcdp.session.titles import day_title

Pour = tuple[Row, ...]
"""An order and those that follow it in turn."""

_FAULTS_NAMED = 3


def typed_pours(draft: Draft) -> list[Pour]:
    """Group the rows into pours. Every row is in one, even if what it follows is mistyped."""
    rows = filled(draft.rows)
    followers = {row.cells["follows"]: row for row in reversed(rows) if "follows" in row.cells}
    names = {row.name for row in rows}
    pours, placed = [], set()
    for row in sorted(rows, key=lambda row: row.cells.get("follows") in names):
        pour: list[Row] = []
        following: Row | None = row
        while following and following.id not in placed:
            pour.append(following)
            placed.add(following.id)
            following = followers.get(following.name)
        if pour:
            pours.append(tuple(pour))
    return pours


def typed_pour(draft: Draft, row_id: str) -> Pour:
    """Give the pour that has this row. Raises `InputError` if the row is gone."""
    for pour in typed_pours(draft):
        if any(row.id == row_id for row in pour):
            return pour
    raise InputError(f"That order is no longer on {day_title(draft)}. Nothing was changed.")


def has_begun(draft: Draft, pour: Pour) -> bool:
    """Whether a load has left for it."""
    served = {load["site"] for load in draft.rest.get("dispatched", ())}
    return any(row.known_as in served for row in pour)


def time_typed(row: Row) -> str:
    """Give the requested time in a form that sorts."""
    return row.cells.get("requested", "").zfill(5)


def pour_name(pour: Pour) -> str:
    return " + ".join(row.name or "Unnamed order" for row in pour)


def has_the_like(draft: Draft, pour: Pour) -> bool:
    """Whether the day has an order for the same site, time, volume and mix."""

    def likeness(row: Row) -> tuple[str | None, ...]:
        return without_number(row.name), *(row.cells.get(key) for key in ("requested", "demand", "mix"))

    return likeness(pour[0]) in map(likeness, draft.rows)


def without_pours(draft: Draft, pours: Sequence[Pour]) -> Draft:
    """Take the pours out, with their pins."""
    ids = {row.id for pour in pours for row in pour}
    names = {row.known_as for pour in pours for row in pour}
    pins = [pin for pin in draft.rest.get("pins", ()) if pin["site"] not in names]
    rest = {name: value for name, value in (draft.rest | {"pins": pins}).items() if value != []}
    return draft.but(rows=tuple(row for row in draft.rows if row.id not in ids), rest=rest)


def with_only(draft: Draft, pours: Sequence[Pour]) -> Draft:
    """Give a day that has just these pours, and on which nothing has happened yet."""
    return without_events(draft.but(rows=tuple(row for pour in pours for row in pour)))


def with_pours(target: Draft, source: Draft, pours: Sequence[Pour]) -> Draft:
    """Add the source's pours as the target's last rows, in turn. An order whose name is taken gets a number."""
    if target.units != source.units:
        raise InputError(f"{day_title(target)} has other units than {day_title(source)}. Give both the same first.")
    leaving = with_only(source, pours)
    if source.has_one_plant and target.has_one_plant and source.plant_names != target.plant_names:
        leaving = renamed(leaving, dict(zip(source.plant_names, target.plant_names, strict=False)), source.plant_names)
    taken = {name for row in target.rows for name in (row.name, row.origin)}
    names = {}
    for row in leaving.rows:
        names[row.name] = free_name(without_number(row.name), taken) if row.name and row.name in taken else row.name
        taken.add(names[row.name])
    rows = (_arriving(row, names, target) for row in leaving.rows)
    return target.but(rows=(*filled(target.rows), *rows))


def _arriving(row: Row, names: dict[str, str], target: Draft) -> Row:
    follows = row.cells.get("follows", "")
    row = row.with_cells({"name": names[row.name], "follows": names.get(follows, follows)})
    # A way from a plant that the day lacks would stay in the row unseen.
    plants = {"", *target.plant_names}
    cells = {key: text for key, text in row.cells.items() if split_key(key)[1] in plants}
    kept = {key: value for key, value in row.kept.items() if key in cells or key in ORDER_FIELDS.keys() - {"follows"}}
    # By its id, a later import knows the order on its new day.
    is_free = all(other.id != row.id for other in target.rows)
    return Row(id=row.id if is_free else new_id(), cells=cells, kept=kept, origin=row.name or None)


def refuse_new_problems(before: Sequence[Draft], after: Draft) -> None:
    """Raise `InputError` if a day has more to mend than its parts had before, as when it lacks an order's pump."""
    problems = read_draft(after).problems
    if problems and len(problems) > sum(len(read_draft(draft).problems) for draft in before):
        causes = " ".join(problem.text for problem in problems[-_FAULTS_NAMED:])
        raise InputError(f"Nothing was changed, because {day_title(after)} cannot take that. {causes}")
