"""What a plan costs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from rmcdp.model.hours.shifts import Shift
from rmcdp.model.trip import Trip

if TYPE_CHECKING:
    from rmcdp.model.problem import Order


@dataclass(frozen=True)
class CostEvaluator:
    """The day's weights, and the one formula that makes a cost of them:

        cost = per_waiting_minute  × Σ priority × (late start + gap_weight × idle minutes), over the orders served
             + per_truck_minute    × (minutes of driving + minutes of standing)
             + per_truck           × trucks used or called in
             + per_paid_minute     × Σ the longer of the shift and the least that is paid, over those trucks
             + per_overtime_minute × Σ the minutes of the shift after overtime begins
             + per_declined_volume × Σ priority × volume rounded up, over the orders declined

    The compiled search has a twin of `total`, in `solvers/search/kernels/cost.py`.
    """

    per_waiting_minute: int
    per_truck_minute: int
    per_truck: int
    per_declined_volume: int
    gap_weight: int
    per_paid_minute: int = 0
    per_overtime_minute: int = 0

    def total(
        self,
        *,
        weighted_waiting: int = 0,
        truck_minutes: int = 0,
        trucks: int = 0,
        paid_minutes: int = 0,
        overtime_minutes: int = 0,
        declined: int = 0,
    ) -> int:
        """Prices a whole plan or any part of one. `declined` is a sum of `of_declining`."""
        return (
            self.per_waiting_minute * weighted_waiting
            + self.per_truck_minute * truck_minutes
            + self.per_truck * trucks
            + self.per_paid_minute * paid_minutes
            + self.per_overtime_minute * overtime_minutes
            + declined
        )

    def of_shift(self, shift: Shift | None) -> int:
        """Prices a driver's time."""
        return self.total(paid_minutes=shift.paid_minutes, overtime_minutes=shift.overtime_minutes) if shift else 0

    def of_declining(self, priority: int, whole_volume: int) -> int:
        return self.per_declined_volume * priority * whole_volume

    def wait_weight(self, order: "Order", *, has_begun: bool) -> int:
        """Returns what a minute of the site's waiting counts as, before its pour has begun or after."""
        return order.priority * self.gap_weight if has_begun or order.follows is not None else order.priority

    def wait_prices(self, order: "Order") -> tuple[int, int]:
        """Returns the cost of a minute's wait for the order's next load, and for any load after that."""
        next_weight = self.wait_weight(order, has_begun=bool(order.made))
        later_weight = self.wait_weight(order, has_begun=True)
        return self.total(weighted_waiting=next_weight), self.total(weighted_waiting=later_weight)

    def weighted_wait(self, order: "Order", before: Trip | None, trip: Trip) -> int:
        """Returns the weighted minutes that the site waits for `trip`, which follows `before`."""
        return self.wait_weight(order, has_begun=before is not None) * order.wait_for(before, trip)

    def weighted_waiting(self, order: "Order", loads: Iterable[Trip], before: Trip | None = None) -> int:
        """Adds up `weighted_wait` over an order's loads from its first on, those that have left included.

        before: for a follower, the last load of the order that it follows, if that has not left.
        """
        total = 0
        for trip in loads:
            total += self.weighted_wait(order, before, trip)
            before = trip
        return total

    @property
    def counts_trucks(self) -> bool:
        """Whether trucks or their minutes are part of the cost."""
        return bool(self.per_truck or self.per_truck_minute or self.per_paid_minute or self.per_overtime_minute)

    @property
    def counts_only_waiting(self) -> bool:
        return bool(self.per_waiting_minute) and not self.counts_trucks and not self.per_declined_volume
