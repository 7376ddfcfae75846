"""The `--rates` option."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import read_day
from rmcdp.model.faults import InputError

if TYPE_CHECKING:
    from rmcdp.analysis.money import Rates

_EXAMPLE = "truck_hour=85,waiting_hour=140,call_out_hours=3,driving_hour=30,currency=EUR"
RatesOption = Annotated[
    str | None, typer.Option("--rates", metavar="RATES", help=f"Your own costs: {_EXAMPLE}", show_default=False)
]
ByRatesOption = Annotated[
    bool, typer.Option("--by-rates", help="Plan by --rates in place of the day's weights, to keep the bill low.")
]


def read_priced_day(path: Path, rates: "Rates", by_rates: bool) -> Day:
    """Reads the day, and with `--by-rates` gives it the rates as its weights."""
    from rmcdp.analysis.by_rates import day_by_rates

    return day_by_rates(read_day(path), rates) if by_rates else read_day(path)


def read_rates(text: str | None) -> "Rates":
    from rmcdp.analysis.money import Rates, parse_rates
    from rmcdp.sheets.cells.rates import read_rate

    fields: dict[str, str | float | None] = {}
    # A comma before a digit belongs to a number, as in 85,50.
    for part in re.split(r",(?!\d)", text) if text else ():
        name, equals, value = (piece.strip() for piece in part.partition("="))
        if not equals or (name := name.replace("-", "_")) not in Rates.model_fields:
            known = ", ".join(Rates.model_fields)
            raise InputError(f'--rates: "{part[:40]}" is not NAME=VALUE with one of {known}. For example: {_EXAMPLE}')
        fields[name] = read_rate(value) if name != "currency" and ("," in value or not value) else value
    return parse_rates(fields)
