from rmcdp.analysis.what_if.changed_day import changed_day
from rmcdp.analysis.what_if.changes import Changes, OrderChange, TruckChange, TruckMove
from rmcdp.analysis.what_if.scenarios import scenarios_from_json, scenarios_to_json
from rmcdp.editor.renaming import with_plants
from rmcdp.store.memory import PLANTS_BEFORE, SCENARIOS
from tests.drafts import with_cells
from tests.small_yards import two_plants


def scenario(order, plant):
    move, fleet = TruckMove(plant="South", size=8, to=plant, count=1), (TruckChange(plant=plant, size=10, count=1),)
    return Changes(plant=plant, opens=10, order=OrderChange(name=order, on_hold=True), fleet=fleet, move=move)


def test_scenarios_and_lifted_plants_follow_a_renamed_order_and_plant(workspace):
    current = workspace.current
    current.set_day(two_plants())
    saved = {"Mill Lane": scenario("Mill Lane", "North"), "Shut": Changes(closed=("North",))}
    current.remember(SCENARIOS, scenarios_to_json(saved))
    current.remember(PLANTS_BEFORE, {"Mill Lane": ["North", "South"]})
    current.type(with_cells(current.draft, 0, name="Mill Road"))
    current.type(with_plants(current.draft, with_cells(current.draft, 0, "plants", name="Hill").plants))

    renamed = scenarios_from_json(current.work.memory[SCENARIOS])
    assert renamed == {"Mill Lane": scenario("Mill Road", "Hill"), "Shut": Changes(closed=("Hill",))}
    assert changed_day(current.reading.day, renamed["Mill Lane"]).sites[0].on_hold
    assert current.work.memory[PLANTS_BEFORE] == {"Mill Road": ["Hill", "South"]}
    current.undo()
    current.undo()
    assert scenarios_from_json(current.work.memory[SCENARIOS]) == saved


def test_a_damaged_entry_does_not_stop_a_renaming(workspace):
    current = workspace.current
    current.set_day(two_plants())
    current.remember(SCENARIOS, [7])
    current.type(with_cells(current.draft, 0, name="Mill Road"))
    assert (current.reading.day.sites[0].name, current.work.memory[SCENARIOS]) == ("Mill Road", [7])
