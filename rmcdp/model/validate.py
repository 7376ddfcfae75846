"""The one gate through which data becomes a `Day`."""

import difflib
import json
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from rmcdp.model import day as records
from rmcdp.model.consistency import limit_faults, reference_faults
from rmcdp.model.day import FORMAT, Day
from rmcdp.model.faults import Fault, InputError
from rmcdp.model.fields import Record
from rmcdp.model.formats import lowest_format, upgrade
from rmcdp.model.limits import MAX_LOADS, MAX_ORDERS, MAX_PLANTS, MAX_TRUCKS
from rmcdp.model.reach import contradictions, reach_faults

_EXPECTED = {
    "string_type": "must be text",
    "string_unicode": "must be whole Unicode text",
    "bool_type": "must be true or false",
    "tuple_type": "must be a list in [ ]",
    "model_type": "must be a group of fields in { }",
    "dict_type": 'must be a table by plant, such as {"North": 20}',
}
_RECORDS: dict[int, dict[str | None, type[Record]]] = {
    1: {None: records.Day1, "plant": records.Plant1, "sites": records.Site1, "dispatched": records.Dispatched1},
    2: {
        None: records.Day2,
        "weights": records.Weights,
        "plants": records.Plant2,
        "trucks": records.TruckGroup,
        "sites": records.Site2,
        "pins": records.Pin,
        "dispatched": records.Dispatched2,
    },
}
_LISTS = {
    "plants": (MAX_PLANTS, "plants are listed", "plants"),
    "trucks": (MAX_TRUCKS, "groups of trucks are listed", "trucks"),
    "dispatched": (MAX_LOADS, "loads are dispatched", "loads"),
    "pins": (MAX_LOADS, "loads are pinned", "loads"),
}


def parse_day(data: Any) -> Day:
    """Check a day file's parsed JSON. Raises `InputError` with every fault found."""
    _check_envelope(data)
    try:
        day = Day.model_validate(data)
    except ValidationError as error:
        raise InputError(_field_fault(data, detail) for detail in error.errors()) from None
    # Each later check relies on the ones before it.
    for check in (limit_faults, reference_faults, reach_faults, contradictions):
        if faults := list(check(day)):
            raise InputError(faults)
    return day


def edited(day: Day, **fields: Any) -> Day:
    """The day with these fields of format 2 replaced by JSON values, in the lowest format that can hold it.

    Raises `InputError`.
    """
    data = upgrade(day).to_json() | fields
    return parse_day(lowest_format(data, any_numbers=day.format == 1))


def _check_envelope(data: Any) -> None:
    if not isinstance(data, dict):
        raise InputError('This is not a day file: it must be one group in { } with "format", "plant" and "sites".')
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
    for field, (most, what, noun) in _LISTS.items():
        if isinstance(entries := data.get(field), list | tuple) and len(entries) > most:
            message = f"{len(entries):,} {what}; a day can have at most {most:,} {noun}."
            raise InputError([Fault(message, field=field, kind="limit")])


def _label(data: dict[str, Any], table: str, index: int) -> str:
    entry = data[table][index] if isinstance(data[table], list | tuple) else None
    name = entry.get("name") if isinstance(entry, dict) and table != "trucks" else None
    if isinstance(name, str) and name.strip():
        return name.encode(errors="replace").decode()
    return {"sites": "Order {}", "plants": "Plant {}", "trucks": "Trucks, row {}"}[table].format(index + 1)


def _field_fault(data: dict[str, Any], detail: Mapping[str, Any]) -> Fault:
    path = detail["loc"]
    table = path[0] if len(path) > 1 else None
    rows = {name: path[1] if table == name else None for name in ("sites", "plants", "trucks")}
    if table in rows:
        owner, inner = _label(data, table, path[1]), path[2:]
    elif table == "plant":
        owner, inner = "Plant", path[1:]
    else:
        owner, inner = "Day", path
    field = " ".join(f"no. {part + 1}," if isinstance(part, int) else part for part in inner).rstrip(",")
    if detail["type"] == "missing":
        problem = f"{field} is missing. Fill it in."
    elif detail["type"] == "extra_forbidden":
        record = _RECORDS[data["format"]].get(table)
        near = difflib.get_close_matches(str(path[-1]), sorted(record.file_fields()) if record else [], n=1)
        problem = f'"{field}" is not a known field. ' + (f'Did you mean "{near[0]}"?' if near else "Remove it.")
    else:
        whole = "the order" if table == "sites" else "it"
        problem = f"{field or whole} {_expectation(detail)}, not {_shown(detail['input'])}."
    message = f"{owner}: {problem}".encode(errors="replace").decode()
    return Fault(message, rows["sites"], str(inner[0]) if inner else None, plant=rows["plants"], truck=rows["trucks"])


def _expectation(detail: Mapping[str, Any]) -> str:
    if detail["type"] == "value_error":
        return str(detail["ctx"]["error"])
    if detail["type"] == "literal_error":
        return f"must be {detail['ctx']['expected']}"
    return _EXPECTED.get(detail["type"], "must be of another kind")


def _shown(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False, default=str).encode(errors="replace").decode()
    return text if len(text) <= 40 else text[:40] + "…"
