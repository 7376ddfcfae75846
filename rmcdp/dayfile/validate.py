"""The one gate through which data becomes a `Day`."""

import difflib
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import chain, islice
from typing import Any

from pydantic import ValidationError

from rmcdp.dayfile.checks.consistency import limit_faults, reference_faults
from rmcdp.dayfile.checks.hours import hours_faults
from rmcdp.dayfile.checks.json_limits import JsonPath, in_words, shown, too_large
from rmcdp.dayfile.checks.pours import pour_faults
from rmcdp.dayfile.checks.reach import contradictions, reach_faults
from rmcdp.dayfile.day import FORMAT, Day, Day1
from rmcdp.dayfile.field import record_at
from rmcdp.dayfile.fields import LISTS
from rmcdp.dayfile.formats import lowest_format
from rmcdp.dayfile.past import facts_after_edit
from rmcdp.dayfile.spelling import respelled
from rmcdp.dayfile.values import Record
from rmcdp.model.faults import MOST_FAULTS, Fault, FaultKind, InputError, shortened
from rmcdp.model.limits import MAX_ORDERS

_EXPECTED = {
    "string_type": "must be text",
    "string_unicode": "must be whole Unicode text",
    "bool_type": "must be true or false",
    "tuple_type": "must be a list in [ ]",
    "model_type": "must be a group of fields in { }",
    "dict_type": 'must be a table by plant, such as {"North": 20}',
}
_LONGEST_LABEL = 100


def parse_day(data: Any) -> Day:
    """Check a day file's parsed JSON. Raises `InputError` with every fault found."""
    return _without_contradictions(_sound_day(data))


def parse_edit(before: Day, data: Any, requeued: Collection[str] = ()) -> Day:
    """Do `parse_day` for a changed copy of `before`. The change holds from now on (see `past`)."""
    after = _sound_day(data)
    facts = facts_after_edit(before, after, requeued)
    if facts is None:
        return _without_contradictions(after)
    return parse_day(_json_with(after, {"dispatched": facts}))


def _without_contradictions(day: Day) -> Day:
    if faults := list(islice(contradictions(day), MOST_FAULTS + 1)):
        raise InputError(faults)
    return day


def _sound_day(data: Any) -> Day:
    _check_envelope(data)
    if found := too_large(data):
        raise InputError([_fault_at(data, found[0], f"{_field(found[0]) or 'it'} {found[1]}.", "limit")])
    try:
        day = Day.model_validate(respelled(data, _names(data)))
    except ValidationError as error:
        raise InputError(_field_fault(data, detail) for detail in error.errors(include_url=False)) from None
    # Each later check relies on the ones before it.
    for check in (limit_faults, _faults_between_fields, reach_faults):
        if faults := list(islice(check(day), MOST_FAULTS + 1)):
            raise InputError(faults)
    return day


def _faults_between_fields(day: Day) -> Iterator[Fault]:
    return chain(reference_faults(day), pour_faults(day), hours_faults(day))


def edited(day: Day, **fields: Any) -> Day:
    """Give the day with these fields of format 2 replaced by JSON values, in the lowest format that can hold it.

    Loads that have left keep their past. Raises `InputError`.
    """
    return parse_edit(day, _json_with(day, fields))


def _json_with(day: Day, fields: dict[str, Any]) -> dict[str, Any]:
    return lowest_format(day.as_format_2().to_json() | fields, any_numbers=day.file_format == 1)


def _check_envelope(data: Any) -> None:
    if not isinstance(data, dict):
        raise InputError('This is not a day file: it must be one group in { } with "format", the plants, and "sites".')
    version = data.get("format")
    if type(version) is int and version > FORMAT:
        raise InputError(f"This day file is format {version}; this rmcdp reads up to format {FORMAT}. Update rmcdp.")
    if version not in (1, 2) or isinstance(version, bool):
        raise InputError('A day file must say "format": 1 or "format": 2.')
    sites = data.get("sites")
    if isinstance(sites, list | tuple) and len(sites) > MAX_ORDERS:
        message = (
            f"{_label(data, 'sites', MAX_ORDERS)} is order {MAX_ORDERS + 1} of {len(sites):,}; "
            f"a day can have at most {MAX_ORDERS} orders. Split the day."
        )
        raise InputError([Fault(message, MAX_ORDERS, kind="limit")])
    for field, records in LISTS.items():
        if isinstance(entries := data.get(field), list | tuple) and len(entries) > records.most:
            listed = records.listed or f"{records.noun} are listed"
            message = f"{len(entries):,} {listed}; a day can have at most {records.most:,} {records.noun}."
            raise InputError([Fault(message, field=field, kind="limit")])


def _names(data: dict[str, Any]) -> list[str]:
    """Of the sites, plants and pumps."""
    tables = (data.get(table) for table in ("sites", "plants", "pumps"))
    rows = (row for table in tables if isinstance(table, list | tuple) for row in table if isinstance(row, dict))
    return [row["name"] for row in rows if isinstance(row.get("name"), str)]


def _label(data: dict[str, Any], table: str, index: int) -> str:
    entry = data[table][index] if isinstance(data[table], list | tuple) else None
    name = entry.get("name") if isinstance(entry, dict) and table != "trucks" else None
    if isinstance(name, str) and name.strip():
        return shortened(name, _LONGEST_LABEL)
    return LISTS[table].row_called(index)


def _split(place: JsonPath) -> tuple[JsonPath, JsonPath]:
    """The way to the row that a message names first, and on from there."""
    records = LISTS.get(str(place[0])) if len(place) > 1 else None
    is_row = records and records.fields and isinstance(place[1], int)
    steps = 2 if is_row else 1 if len(place) > 1 and place[0] == "plant" else 0
    return place[:steps], place[steps:]


def _field(place: JsonPath) -> str:
    return in_words(_split(place)[1]).rstrip(",")


def _fault_at(data: dict[str, Any], place: JsonPath, problem: str, kind: FaultKind = "invalid") -> Fault:
    row, inner = _split(place)
    rows = {str(row[0]): int(row[1])} if len(row) == 2 else {}
    owner = _label(data, *next(iter(rows.items()))) if rows else "Plant" if row else "Day"
    field = str(inner[0]) if inner else None
    plant = 0 if row == ("plant",) else rows.get("plants")
    entry = next((place for place in rows.items() if place[0] not in ("sites", "plants", "trucks")), None)
    return Fault(f"{owner}: {problem}", rows.get("sites"), field, kind, plant, rows.get("trucks"), entry)


def _field_fault(data: dict[str, Any], detail: Mapping[str, Any]) -> Fault:
    path = detail["loc"]
    table, field = path[0] if len(path) > 1 else None, _field(path)
    if detail["type"] == "missing":
        problem = f"{field} is missing. Fill it in."
    elif detail["type"] == "extra_forbidden":
        record = record_at(Day1 if data["format"] == 1 else Day, list(path[:-1]))
        problem = f'"{field}" is not a known field. {_advice(record, str(path[-1]))}'
    else:
        whole = "the order" if table == "sites" else "it"
        problem = f"{field or whole} {_expectation(detail)}, not {shown(detail['input'])}."
    return _fault_at(data, path, problem)


@lru_cache(maxsize=256)
def _advice(record: type[Record] | None, unknown: str) -> str:
    near = difflib.get_close_matches(unknown, sorted(record.file_fields()) if record else [], n=1)
    return f'Did you mean "{near[0]}"?' if near else "Remove it."


def _expectation(detail: Mapping[str, Any]) -> str:
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if detail["type"] == "literal_error":
        return f"must be {detail['ctx']['expected']}"
    return _EXPECTED.get(detail["type"], "must be of another kind")
