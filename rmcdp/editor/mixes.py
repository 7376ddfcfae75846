"""The mixes that a draft's plants make. A day file compares mixes exactly, so one spelling is picked for each."""

from rmcdp.editor.cells import names_meant
from rmcdp.editor.draft import Draft, Row
from rmcdp.sheets.values import fold


def mixes_listed(draft: Draft, plant: Row) -> list[str]:
    """Read a plant's list. A mix that an order has may have commas in it."""
    if "mixes" not in plant.cells:
        return []
    with_commas = [mix for mix in mixes_ordered(draft) if "," in mix or ";" in mix]
    return names_meant(plant.cells["mixes"], with_commas)


def mixes_ordered(draft: Draft) -> list[str]:
    return list(dict.fromkeys(row.cells["mix"] for row in draft.rows if "mix" in row.cells))


def mixes_made(draft: Draft) -> dict[str, str]:
    """Give the plants' first spelling of each mix, by its folded text."""
    names = [name for plant in draft.plants for name in mixes_listed(draft, plant)]
    return {fold(name): name for name in reversed(names)}
