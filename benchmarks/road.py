"""One day on a simulated road, minute by minute. It works to whichever plan is in force, and writes tickets.

Its delays are those of `rmcdp.model.road`, by order and load number, and so are its rules and its cost:

- A plant makes its loads in planned order and never early. If a load's truck is not there, one of its size stands in.
- A pour begins no earlier than planned, nor before its pump is set up. A truck that comes before it is due stands.
- A truck goes to the plant that the plan names when it has unloaded, and a driver takes the break that is planned.
"""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from rmcdp import Plan
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.derive import called_starts, derive
from rmcdp.model.clock import clock
from rmcdp.model.hours.shifts import Shift
from rmcdp.model.plan import Load
from rmcdp.model.road.draws import Draws, Spread

HEADINGS = "TicketCode,Site,TruckCode,Plant,Volume,LoadTime,ToJobTime,OnJobTime,UnloadTime,EndUnload,AtPlantTime"


@dataclass
class Ticket:
    order: int
    number: int
    truck: int
    plant: int
    volume: int
    planned: Load
    stamps: list[int]
    """Those of `HEADINGS`, as far as they are settled. Some may lie ahead."""


@dataclass
class Driver:
    at: int
    """The plant at which the truck is, or for which it is bound."""
    free: int | None
    """When it is there. None while it has a load."""
    start: int | None = None
    has_had_break: bool = False


@dataclass
class Site:
    left: int
    """The volume not yet loaded."""
    due: int | None
    """None for a follower until the order before it has had its last load."""
    tickets: list[Ticket] = field(default_factory=list)
    queue: list[Ticket] = field(default_factory=list)


class Road:
    def __init__(self, day: Day, plan: Plan, spread: Spread, seed: int) -> None:
        self.problem = problem = derive(day)
        self.draws = Draws(spread, 1, seed)
        self.orders = {order.name: index for index, order in enumerate(problem.orders)}
        self.plants = {plant.name: index for index, plant in enumerate(problem.plants)}
        self.trucks = {truck.number: index for index, truck in enumerate(problem.trucks)}
        self.sites = [Site(order.left, order.requested if order.follows is None else None) for order in problem.orders]
        self.drivers = [Driver(truck.home, truck.start) for truck in problem.trucks]
        self.bay_is_free = [0] * len(problem.plants)
        self.pump_is_free: dict[str, int] = {}
        self.pumped: dict[str, list[int]] = defaultdict(list)
        """By pump, the unfinished pours that have had a ticket, by their first orders and in turn."""
        self.tickets: list[Ticket] = []
        self.unloading: list[Ticket] = []
        self.waiting = self.weighted_waiting = self.truck_minutes = 0
        self.follow(day, plan)

    def follow(self, day: Day, plan: Plan) -> None:
        """Puts this plan in force."""
        self.plan, self.breaks = plan, {shift.truck: shift.break_start for shift in plan.shifts}
        self.to_load = [load for load in plan.loads if load.number > len(self.sites[self.orders[load.site]].tickets)]
        for number, start in called_starts(day).items():
            driver = self.drivers[self.trucks[number]]
            if driver.start is None:
                driver.start = driver.free = start

    @property
    def is_over(self) -> bool:
        served = (site for name, site in zip(self.orders, self.sites, strict=True) if name not in self.plan.declined)
        homes = zip(self.drivers, self.problem.trucks, strict=True)
        return not any(site.left for site in served) and all(
            driver.free is not None and driver.at == truck.home for driver, truck in homes
        )

    def play(self, now: int) -> None:
        """Plays one minute."""
        for index, site in enumerate(self.sites):
            if site.queue and site.due is not None and site.due <= now:
                self._unload(index, now)
        for ticket in [ticket for ticket in self.unloading if ticket.stamps[4] <= now]:
            self._send_back(ticket)
        self._move_empty_trucks(now)
        for load in [load for load in self.to_load if load.load_start <= now]:
            self._load(load, now)

    def _drive(self, leaves: int, minutes: int, factor: float = 1) -> int:
        driven = self.problem.traffic.driven(leaves, minutes)
        self.truck_minutes += driven
        return leaves + round(driven * factor)

    def _factor(self, ticket: Ticket, part: int) -> float:
        return float(self.draws.of(self.problem.orders[ticket.order].name, ticket.number)[-1, part, 0])

    def _move_empty_trucks(self, now: int) -> None:
        following = {load.truck: load for load in reversed(self.to_load)}
        for truck, driver in zip(self.problem.trucks, self.drivers, strict=True):
            if driver.start is None or driver.free is None or driver.free > now:
                continue
            rules, load = truck.shift, following.get(truck.number)
            driver.has_had_break |= rules.break_in(driver.free, now) is not None
            target = self.plants[load.plant] if load else truck.home
            minutes = self.problem.plants[driver.at].travel[target]
            if minutes and (load is None or self.problem.traffic.arrival(now, minutes) >= load.load_start):
                driver.at, driver.free = target, self._drive(now if load else driver.free, minutes)

    def _truck_for(self, load: Load, now: int) -> int | None:
        own, plant, problem = self.trucks[load.truck], self.plants[load.plant], self.problem

        def is_ready(index: int) -> bool:
            driver, truck = self.drivers[index], problem.trucks[index]
            if driver.start is None or driver.free is None or driver.free > now or driver.at != plant:
                return False
            begins = self.breaks.get(truck.number)
            is_on_break = begins is not None and begins <= now and driver.free <= truck.shift.break_by
            return driver.has_had_break or not is_on_break

        if is_ready(own):
            return own
        on_duty = {self.trucks[other.truck] for other in self.to_load}
        alike = (index for index in on_duty if problem.trucks[index].capacity == problem.trucks[own].capacity)
        allowed = (index for index in alike if problem.may_carry(problem.orders[self.orders[load.site]], index, plant))
        return min(filter(is_ready, allowed), key=lambda index: (self.drivers[index].free, index), default=None)

    def _load(self, load: Load, now: int) -> None:
        problem, index, plant = self.problem, self.orders[load.site], self.plants[load.plant]
        order, site = problem.orders[index], self.sites[index]
        is_next = site.left and load.number == len(site.tickets) + 1 and self.bay_is_free[plant] <= now
        if not is_next or (truck := self._truck_for(load, now)) is None:
            return
        shape = problem.shape(order, plant, problem.trucks[truck], site.left)
        ticket = Ticket(index, load.number, truck, plant, shape.volume, load, [now, now + shape.loading])
        ticket.stamps.append(self._drive(now + shape.loading, shape.haul, self._factor(ticket, 0)))
        if load.pump and not site.tickets and order.follows is None:
            self.pumped[load.pump].append(index)
        self.to_load.remove(load)
        if truck != self.trucks[load.truck]:
            self._stand_in(problem.trucks[truck].number, load.truck)
        self.bay_is_free[plant], self.drivers[truck].free = now + shape.loading, None
        site.left -= shape.volume
        for tickets in (self.tickets, site.tickets, site.queue):
            tickets.append(ticket)

    def _stand_in(self, truck: int, late: int) -> None:
        """Until the next plan, the late truck is down for the stand-in's loads."""
        self.to_load = [replace(load, truck=late) if load.truck == truck else load for load in self.to_load]

    def _unload(self, index: int, now: int) -> None:
        problem, order, site = self.problem, self.problem.orders[index], self.sites[index]
        ticket, first = min(site.queue, key=lambda ticket: ticket.stamps[2]), problem.whole_pours[index][0]
        has_begun = order.follows is not None or len(site.queue) < len(site.tickets)
        planned = self.sites[first].tickets[0].planned
        if ticket.stamps[2] > now or not (has_begun or self._may_begin(first, planned, now)):
            return
        site.queue.remove(ticket)
        waited, pace = now - (site.due or 0), self._factor(ticket, 1)
        self.waiting += waited
        self.weighted_waiting += waited * problem.costs.wait_weight(order, has_begun=has_begun)
        self.truck_minutes += now - ticket.stamps[2]
        end = now + max(1, round(order.unloading(problem.trucks[ticket.truck], ticket.volume) * pace))
        site.due = now + max(1, round(order.spacing * pace)) if order.spacing else end
        ticket.stamps += [now, end]
        self.unloading.append(ticket)
        if not site.left and not site.queue:
            self._finish(index, planned.pump, end)

    def _may_begin(self, first: int, planned: Load, now: int) -> bool:
        if planned.pump is None:
            return now >= planned.unload_start
        turns = self.pumped[planned.pump]
        has_pump = min(turns, key=lambda one: self.sites[one].tickets[0].planned.unload_start) == first
        is_held = any(len(self.sites[one].queue) < len(self.sites[one].tickets) for one in turns)
        return has_pump and not is_held and now >= max(planned.unload_start, self.pump_is_free.get(planned.pump, 0))

    def _finish(self, index: int, pump_name: str | None, end: int) -> None:
        pour = self.problem.whole_pours[index]
        if index != pour[-1]:
            self.sites[pour[pour.index(index) + 1]].due = self.sites[index].due
        elif pump_name:
            pump = next(pump for pump in self.problem.pumps if pump.name == pump_name)
            self.pumped[pump_name].remove(pour[0])
            self.pump_is_free[pump_name] = end + pump.move + pump.set_up

    def _send_back(self, ticket: Ticket) -> None:
        problem, driver, truck = self.problem, self.drivers[ticket.truck], self.problem.trucks[ticket.truck]
        same = (load for load in self.plan.loads if (load.truck, load.load_start) == (truck.number, ticket.stamps[0]))
        driver.at = self.plants[next(same, ticket.planned).returns_to]
        minutes = problem.drive_from(ticket.order, ticket.plant, driver.at) or 0
        driver.free = self._drive(ticket.stamps[4] + problem.washout, minutes, self._factor(ticket, 2))
        ticket.stamps.append(driver.free)
        self.unloading.remove(ticket)

    def export(self, now: int) -> bytes:
        """Writes the tickets as a batch computer has them at this time."""
        problem, rows = self.problem, [HEADINGS]
        for number, ticket in enumerate(self.tickets, 1001):
            names = problem.orders[ticket.order].name, problem.trucks[ticket.truck].number
            made = problem.plants[ticket.plant].name, problem.amount(ticket.volume)
            stamps = [clock(time) for time in ticket.stamps if time <= now]
            rows.append(",".join(f'"{cell}"' for cell in (number, *names, *made, *stamps, *[""] * (6 - len(stamps)))))
        return "\n".join([*rows, ""]).encode()

    @property
    def cost(self) -> int:
        """Once the day is over."""
        problem = self.problem
        shifts = [
            Shift(driver.start, driver.free or 0, truck.shift)
            for driver, truck in zip(self.drivers, problem.trucks, strict=True)
            if driver.start is not None
        ]
        declined = sum(problem.orders[self.orders[name]].decline_cost or 0 for name in self.plan.declined)
        return sum(map(problem.costs.of_shift, shifts)) + problem.costs.total(
            weighted_waiting=self.weighted_waiting,
            truck_minutes=self.truck_minutes,
            trucks=len(shifts),
            declined=declined,
        )
