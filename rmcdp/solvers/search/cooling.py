"""The temperature, and the prices that guide a chain. They follow from the day's weights."""

import numpy as np

from rmcdp.model.clock import END_OF_TIME
from rmcdp.solvers.search.arrays import Arrays
from rmcdp.solvers.search.moves.data import Record
from rmcdp.solvers.search.settings import Settings


class Cooling:
    def __init__(self, arrays: Arrays, settings: Settings) -> None:
        self.settings, self.data = settings, arrays.data
        orders, data = arrays.data.orders, arrays.data
        declines = orders["decline_cost"][orders["decline_cost"] < np.inf]
        self._decline = float(declines.mean()) if len(declines) else 0.0
        self._usual = (
            settings.t_wait * float(np.median(orders["first_rate"]))
            + settings.t_minute * data.minute_cost
            + settings.t_truck * data.truck_cost
        )
        loads = int(orders["end"][-1] - orders["first"][0])
        most = 2 * END_OF_TIME * (orders["idle_rate"].sum() + loads * data.minute_cost) + loads * data.truck_cost
        self._fault = 10 * float(most + declines.sum() + 100)

    def heat(self, totals: Record) -> float:
        settings = self.settings
        heat = self._usual + settings.t_decline * min(self._decline, totals["declined"])
        heat += settings.t_load * totals["waiting"] / len(self.data.orders)
        return float(heat) or 1.0

    def prices(self, heat: float, progress: float) -> tuple[float, ...]:
        settings = self.settings
        temperature = heat * settings.hot * (settings.cold / settings.hot) ** progress
        minute = max(self.data.minute_cost, settings.minute_guide * heat)
        return temperature, minute, self.data.truck_cost, self._fault, settings.wait_guide * heat

    def tie_prices(self) -> tuple[float, ...]:
        """Too low to buy a truck or a truck minute with any of the cost."""
        data = self.data
        rates = *data.orders["first_rate"], *data.orders["decline_cost"], data.minute_cost, data.truck_cost
        least = float(min((rate for rate in rates if 0 < rate < np.inf), default=1))
        minute = data.minute_cost or least / 2000
        return (
            4 * least / 2000 if not data.minute_cost else least / 4,
            minute,
            data.truck_cost or least / 4,
            self._fault,
            minute / 10,
        )
