"""The rounds of a search, and the temperature and prices in each. They follow from the day's size and weights."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rmcdp.model.clock import END_OF_TIME
from rmcdp.solvers.search.kernels.data import ArrayRecord, Data
from rmcdp.solvers.search.settings import Settings


class Prices(NamedTuple):
    """As `kernels.data.PRICES`."""

    temperature: float
    minute: float
    truck: float
    fault: float
    wait: float
    earliest_chance: float = 0


class Round(NamedTuple):
    """One cooling from the best plan so far."""

    begin: float
    end: float
    """Shares of the whole search."""
    heat: float
    truck: float = 1
    """Factors on the first temperature and the first price of a truck."""
    explores: bool = False
    """Each chain then gets its own `Variation`."""


class Variation(NamedTuple):
    heat: float = 1
    truck: float = 1
    weights: np.ndarray | None = None
    """By order. All three are factors, and wear off as the round cools."""


class Cooling:
    def __init__(self, data: Data, settings: Settings) -> None:
        self.data, self.settings, orders = data, settings, data.orders
        declines = orders["decline_cost"][orders["decline_cost"] < np.inf]
        self._decline = float(declines.mean()) if len(declines) else 0.0
        self._usual = settings.heat_waiting * float(np.median(orders["first_rate"]))
        self._usual += settings.heat_minutes * data.minute_cost + settings.heat_truck * data.truck_cost
        self._usual += settings.heat_paid * data.paid_cost + settings.heat_call * data.told.call_price
        nodes = int(orders["end"][-1] - orders["first"][0])
        most = 2 * END_OF_TIME * (orders["idle_rate"].sum() + nodes * data.minute_cost) + nodes * data.truck_cost
        most += 2 * END_OF_TIME * len(data.kind_of) * (data.paid_cost + data.overtime_cost)
        most += len(data.told.loads) * data.told.call_price
        self._fault = 10 * float(most + declines.sum() + 100)

    def rounds(self, work: float, is_warm: bool) -> list[Round]:
        """Divides the work into rounds.

        A large day gets one long round. A small one would freeze early in that, so it gets many.
        """
        settings, orders, end = self.settings, self.data.orders[self.data.focus.orders], 1 - self.settings.tie_share
        loads = max(20, int((-(-orders["left"] // orders["largest"])).sum()))
        count = round(min(work / (settings.round_work * loads**2), 1e5) ** 0.75)
        heat = settings.warm_heat if is_warm else 1
        if count < 2:
            return [Round(0, end, heat, 1 if is_warm else settings.first_truck)]
        ends = np.linspace(0, end * (1 - settings.last_round_share), count + 1).tolist()
        first = Round(0, ends[1], heat) if is_warm else Round(0, ends[1], 1, explores=True)
        others = (Round(begin, until, 1, explores=True) for begin, until in pairwise(ends[1:]))
        return [first, *others, Round(ends[-1], end, settings.last_round_heat)]

    def variation(self, chance: np.random.Generator) -> Variation:
        settings = self.settings
        weights = np.exp(chance.normal(0, settings.weight_spread * chance.random(), len(self.data.orders)))
        return Variation(settings.most_heat ** chance.random(), settings.most_truck ** chance.uniform(-0.3, 1), weights)

    def prices(self, best: ArrayRecord, progress: float, heat: float = 1, truck: float = 1) -> Prices:
        """Returns the temperature and prices at this point of a round.

        `best` are the totals of the best plan, and `progress` runs from 0 to 1 through the round.
        """
        settings, data = self.settings, self.data
        usual = self._usual + settings.heat_late_order * float(best["waiting"]) / len(data.orders)
        declining = settings.heat_declining * min(self._decline, float(best["declined"]))
        scale = usual + declining or 1.0
        cold = settings.cold * usual + settings.cold_declining * declining or 0.1
        return Prices(
            temperature=(heat * scale) ** (1 - progress) * cold**progress,
            minute=data.minute_cost or settings.minute_guide * scale,
            truck=data.truck_cost * truck ** max(0, 1 - 1.6 * progress),
            fault=self._fault,
            wait=settings.wait_guide * scale,
            earliest_chance=0 if data.minute_cost or data.truck_cost or data.paid_cost else settings.earliest_chance,
        )

    def tie_prices(self) -> Prices:
        """Returns the prices for breaking ties.

        What has no weight gets a price too low to buy a truck or a truck minute with any of the cost.
        """
        data = self.data
        rates = *data.orders["first_rate"], *data.orders["decline_cost"], data.minute_cost, data.truck_cost
        rates += data.paid_cost, data.overtime_cost
        least = float(min((rate for rate in rates if 0 < rate < np.inf), default=1))
        minute = data.minute_cost or least / 2000
        temperature = least / 3 if data.minute_cost else 4 * minute
        return Prices(temperature, minute, data.truck_cost or least / 4, self._fault, minute / 10)
