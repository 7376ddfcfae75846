"""What is asked of a caller, and the order that the answers and what is known of the site make."""

from itertools import count
from typing import Any, NamedTuple

from rmcdp.dispatch.events.further_pour import earlier_pour, further_pour, further_pour_remark
from rmcdp.editor.orders.states import WILL_CALL_TIME
from rmcdp.model.clock import clock, minute, wall_clock
from rmcdp.model.faults import Fault, InputError
from rmcdp.sheets.cells.plus import firm_part, has_plus
from rmcdp.sheets.cells.will_call import expected_time, is_will_call
from rmcdp.sheets.fields import PACE
from rmcdp.ui import session
from rmcdp.ui.during_the_day.answers import AnswerReader
from rmcdp.ui.during_the_day.phone_order.order_details import LABELS, detail_choices, typed_details

_WAYS = ("travel_minutes", "distance")
_ALIKE = {field: fields for fields in (_WAYS, PACE) for field in fields}


class OrderBox(NamedTuple):
    field: str
    label: str
    hint: str = ""
    plant: str | None = None
    """For the way from one of several plants, which may be left empty."""
    choices: tuple[str, ...] | None = None
    """None if the answer is typed."""


def order_boxes(reader: AnswerReader) -> list[OrderBox]:
    day = reader.day
    # The way is asked for as most of the day's orders give it.
    by_time = sum(bool(site.travel_minutes) for site in day.sites) > len(day.sites) / 2 and len(day.plants) > 1
    field, noun, unit = "travel_minutes", "Travel", "min"
    if day.speed and not by_time:
        field, noun, unit = "distance", "Distance", day.distance_unit
    ways = [OrderBox(field, f"From {plant.name} ({unit})", "not from here", plant.name) for plant in day.plants]
    names = {site.name for site in day.sites}
    return [
        OrderBox("name", "Site", next(name for number in count(1) if (name := f"Phone order {number}") not in names)),
        OrderBox("demand", f"Volume ({day.volume_unit})"),
        *(ways if len(ways) > 1 else [OrderBox(field, f"{noun} ({unit})")]),
        OrderBox("unload_minutes", "Unload (min a truck)"),
        OrderBox("requested", "Wanted at", "or will call"),
    ]


def detail_boxes(reader: AnswerReader) -> list[OrderBox]:
    """Give the boxes that may all stay empty."""
    return [OrderBox(field, LABELS[field], choices=choices) for field, choices in detail_choices(reader.day).items()]


def typed_order(reader: AnswerReader, typed: dict[OrderBox, str]) -> dict[str, Any]:
    (name, text), *figures = ((box, text) for box, text in typed.items() if box.field not in LABELS)
    order = typed_details(reader.day, {box.field: text for box, text in typed.items()})
    order["name"] = text.strip() or order.get("follows") or name.hint
    site, source = session.known_site(order["name"]), "From the site book"
    if earlier := earlier_pour(reader.day, order["name"]):
        # Today's order has newer figures than the book, but its note may be about that pour alone.
        site = further_pour(reader.day, order, earlier) | {"note": site.get("note")}
        order["name"], source = site["name"], f"As for {earlier.name}"
        if "follows" not in order:
            reader.remarks.append(further_pour_remark(reader.day, order["name"], earlier))
    known = _untyped(reader, site, source, {box.field for box, text in figures if text.strip()})
    figures = [(box, text) for box, text in figures if known.keys().isdisjoint(_ALIKE.get(box.field, ()))]
    faults: list[Fault] = []
    for box, text in figures:
        try:
            if box.field == "requested":
                order |= _time(reader, box, text, order)
            elif box.field == "demand" and has_plus(text):
                order |= {"demand": reader.figure(box.field, box.label, firm_part(text) or text), "plus": True}
            elif box.plant is None:
                order[box.field] = reader.figure(box.field, box.label, text)
            elif text.strip():
                order.setdefault(box.field, {})[box.plant] = reader.figure(box.field, box.label, text)
        except InputError as error:
            faults += error.faults
    ways = [text for box, text in figures if box.plant is not None]
    if ways and not any(text.strip() for text in ways):
        faults.append(Fault('Fill in "From" for at least one plant.'))
    if faults:
        raise InputError(faults)
    return further_pour(reader.day, known | order, earlier) if earlier else known | order


def _time(reader: AnswerReader, box: OrderBox, text: str, order: dict[str, Any]) -> dict[str, Any]:
    """A follower needs no time, and a will-call may come without one."""
    state = {"will_call": True} if is_will_call(text) or order.get("will_call") else {}
    text = (expected_time(text) or "") if is_will_call(text) else text
    if "follows" in order:
        if text.strip():
            reader.remarks.append(f"It comes straight after {order['follows']}, so the time is not used.")
        return state
    if state and not text.strip():
        expected = max(minute(WILL_CALL_TIME), reader.now or 0)
        reader.remarks.append(f"With no time given, the will-call is expected at {wall_clock(expected)}.")
        return state | {"requested": clock(expected)}
    return state | {"requested": clock(reader.whole(box.field, box.label, text))}


def _untyped(reader: AnswerReader, site: dict[str, Any], source: str, typed: set[str]) -> dict[str, Any]:
    """What is known of the site and was not typed. A remark lists it."""
    day = reader.day
    plants = [plant.name for plant in day.plants]
    known = {field: site[field] for field in (*PACE, "note") if site.get(field)}
    for field in _WAYS if day.speed or "speed" in site else _WAYS[:1]:
        if ways := {plant: site[field][plant] for plant in plants if plant in site.get(field, ())}:
            known[field] = ways
    known = {field: value for field, value in known.items() if typed.isdisjoint(_ALIKE.get(field, ()))}
    known["estimated"] = [plant for plant in site.get("estimated", ()) if plant in known.get("travel_minutes", ())]
    if typed.isdisjoint(_WAYS) and "plants" in site:
        known["plants"] = site["plants"]
    units = {"travel_minutes": "min", "distance": day.distance_unit}
    facts = [
        f"{value:g} {units[field]} from {plant if len(plants) > 1 else 'the plant'}"
        for field in _WAYS
        for plant, value in known.get(field, {}).items()
    ]
    facts += [f"{known['unload_minutes']} min to unload"] if "unload_minutes" in known else []
    facts += [f"pours {known['pour_rate']:g} {day.volume_unit} an hour"] if "pour_rate" in known else []
    if facts:
        reader.remarks.append(f"{source}: {', '.join(facts)}.")
    return known
