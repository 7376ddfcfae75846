"""Plans in money, by the user's own rates. There are no default rates."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from rmcdp.model.faults import InputError
from rmcdp.model.limits import MAX_AMOUNT
from rmcdp.model.plan import Plan

_Rate = Annotated[float, Field(ge=0, le=MAX_AMOUNT)] | None


class Rates(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    truck_hour: _Rate = None
    waiting_hour: _Rate = None
    currency: str = ""

    def show(self, amount: float) -> str:
        figure, currency = f"{amount:,.0f}", self.currency.strip()
        return f"{currency}{figure}" if currency in ("$", "£", "€") else f"{figure} {currency}".strip()


NO_RATES = Rates()


def parse_rates(data: Any) -> Rates:
    try:
        return Rates.model_validate(data)
    except ValidationError:
        raise InputError(f"The cost of an hour must be a number from 0 to {MAX_AMOUNT:,}.") from None


def truck_hours(plan: Plan, trucks: int) -> float:
    """Each truck is paid from the day's first load until the last truck is back."""
    if plan.last_back is None:
        return 0
    return trucks * (plan.last_back - plan.loads[0].load_start) / 60
