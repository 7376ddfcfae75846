"""One row of the table of fields. Its kind and limits are read from the record, so the two cannot differ."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, get_args, get_origin

from pydantic import BeforeValidator, TypeAdapter, ValidationError

from rmcdp.dayfile.values import Record, Text, ValueKind, WholeNumbers
from rmcdp.model.limits import MAX_ENTRIES

_UNITS = {
    ValueKind.VOLUME: {"metric": "m³", "us": "yd³"},
    ValueKind.DISTANCE: {"metric": "km", "us": "miles"},
    ValueKind.RATE: {"metric": "m³/h", "us": "yd³/h"},
    ValueKind.SPEED: {"metric": "km/h", "us": "mph"},
    ValueKind.DURATION: {"metric": "min", "us": "min"},
}
_LIST_OF = {ValueKind.TEXT: ValueKind.NAMES, ValueKind.PLANT: ValueKind.PLANTS, ValueKind.WHOLE: ValueKind.NUMBERS}


@dataclass(frozen=True)
class Field:
    label: str
    """It heads the field's column, in the editor and in a sheet."""
    help: str
    in_full: str | None = None
    """The name in a sentence or a list of choices, where the label is too short for that."""
    when_empty: str | None = None
    """What an empty box shows."""
    can_be_implied: bool = False
    """Whether the editor may fill it in, so that its cell can be empty although a file needs it."""
    needed_unless: str | None = None
    """The field that spares a row this one. Any other row needs it."""
    of_the_site: bool = False
    """Whether it depends on where the order goes."""
    of_one_day: bool = False
    """Whether it records an event, which a copy of the day does not keep."""
    of_several_plants: bool = False
    """Whether it stays out of sight on a day with one plant."""
    in_hours: bool = False
    """Whether its minutes are typed and shown as hours."""

    # `fields_of` takes these from the record.
    annotation: Any = Text
    required: bool = False
    default: Any = None

    @cached_property
    def kind(self) -> ValueKind:
        kind = kind_of(self.annotation)
        if kind is None:
            raise TypeError(f'"{self.label}" needs a type of dayfile/values.py that has a kind, such as Volume.')
        return kind

    @cached_property
    def is_by_plant(self) -> bool:
        """Whether it has one cell for each plant."""
        return any(get_origin(part) is dict for part in _parts(self.annotation))

    @property
    def full_name(self) -> str:
        return self.in_full or self.label

    @property
    def limits(self) -> WholeNumbers:
        """The least and the most of a field that holds minutes or other whole numbers."""
        checks = (part.func for part in _parts(self.annotation) if isinstance(part, BeforeValidator))
        return next(check for check in checks if isinstance(check, WholeNumbers))

    def complaint(self, value: object) -> str | None:
        """Say what one of the field's cells must hold, as in "must be a number above 0", if this will not do."""
        try:
            self._adapter.validate_python({"any plant": value} if self.is_by_plant else value)
        except ValidationError as error:
            return str(error.errors()[0].get("ctx", {}).get("error", "must be of another kind"))
        return None

    @cached_property
    def _adapter(self) -> TypeAdapter[Any]:
        return TypeAdapter(self.annotation)

    def unit(self, units: str) -> str | None:
        if self.in_hours:
            return "hours"
        return _UNITS[self.kind][units] if self.kind in _UNITS else None

    def heading(self, units: str, plant: str = "") -> str:
        label = f"{self.label} from {plant}" if plant else self.label
        return f"{label} ({self.unit(units)})" if self.unit(units) else label


Fields = Mapping[str, Field]


@dataclass(frozen=True)
class RecordList:
    """One of a day's lists."""

    noun: str
    """What it lists, in the plural."""
    fields: Fields | None = None
    """The columns of its table, if it is typed in the editor."""
    most: int = MAX_ENTRIES
    listed: str | None = None
    """Follows the count in the message for too many, in place of "… are listed"."""
    row_name: str | None = None
    """Comes before the number of a row with no name in a message, in place of "…, row"."""

    def row_called(self, index: int) -> str:
        return f"{self.row_name or f'{self.noun.capitalize()}, row'} {index + 1}"


def fields_of(record: type[Record], rows: Fields) -> dict[str, Field]:
    """Complete each row from the record's field of that name. "a.b" is the field b of the record in the field a."""

    def completed(name: str, row: Field) -> Field:
        *outer, last = name.split(".")
        owner = record_at(record, outer)
        if owner is None:
            raise KeyError(name)
        info = owner.file_fields()[last]
        required = (info.is_required() or bool(row.needed_unless)) and not outer and not row.can_be_implied
        default = None if info.is_required() else info.default
        return replace(row, annotation=info.rebuild_annotation(), required=required, default=default)

    return {name: completed(name, row) for name, row in rows.items()}


def record_at(record: type[Record], path: list[Any]) -> type[Record] | None:
    """Follow field names and row indexes from one record to another. None if they lead to no record."""
    for name in (step for step in path if isinstance(step, str)):
        info = record.file_fields().get(name)
        if info is None or (inner := _record_in(info.annotation)) is None:
            return None
        record = inner
    return record


def kinds_in(record: type[Record]) -> Iterator[tuple[str, ValueKind]]:
    """Give the name and kind of each value in the record and in the records that it holds."""
    for name, info in record.file_fields().items():
        if inner := _record_in(info.annotation):
            yield from kinds_in(inner)
        elif kind := kind_of(info.rebuild_annotation()):
            yield name, kind


def kind_of(annotation: Any) -> ValueKind | None:
    """Give the kind of what one cell holds. Where a type has several kinds, the last one added counts."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if annotation is bool:
        return ValueKind.FLAG
    if origin is Annotated and (kinds := [part for part in arguments if isinstance(part, ValueKind)]):
        return kinds[-1]
    if origin is dict:
        return kind_of(arguments[1])
    inner = kind_of(arguments[0]) if arguments else None
    return _LIST_OF.get(inner) if origin is tuple and inner else inner


def _record_in(annotation: Any) -> type[Record] | None:
    classes = (part for part in _parts(annotation) if isinstance(part, type))
    return next((part for part in classes if issubclass(part, Record)), None)


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)
