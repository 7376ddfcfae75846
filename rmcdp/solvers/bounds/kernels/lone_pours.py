"""Each pour's cheapest loads at given prices, by dynamic programming over the volume left and the minute."""

import numpy as np

from rmcdp.solvers.bounds.kernels.data import NEVER, NONE, Graph, PourTables
from rmcdp.solvers.jit.decorators import helper, kernel

_REACH_MARGIN = 12


@helper
def _column(graph: Graph, ahead: np.ndarray, minute: int) -> int:
    return min(max(minute - graph.origin, 0), ahead.shape[1] - 1)


@helper
def _delay(delays: np.ndarray, minutes: int, at: int) -> int:
    """How much longer a drive takes, by one of the two tables of the rush hours."""
    return delays[minutes, at] if 0 <= at < delays.shape[1] and minutes < delays.shape[0] else 0


@helper
def _last_start(graph: Graph, index: int, begin: int) -> int:
    load = graph.loads[index]
    return begin - load.lead - _delay(graph.delays_by_end, load.lead - load.loading, begin)


@helper
def _least_ahead(values: np.ndarray, span: int, weight: float, result: np.ndarray) -> None:
    """result[i] = the least of values[i + j] + weight × j, for j from 0 to `span`."""
    best, least = len(values), NEVER
    for place in range(len(values) - 1, -1, -1):
        least += weight
        if values[place] <= least:
            best, least = place, values[place]
        elif best > place + span:
            best, least = place, values[place]
            for ahead in range(1, span + 1):
                if values[place + ahead] + weight * ahead < least:
                    best, least = place + ahead, values[place + ahead] + weight * ahead
        result[place] = least


@helper
def _start_cost(graph: Graph, ahead: np.ndarray, index: int, start: int) -> float:
    """Of the bay and of taking a truck."""
    load = graph.loads[index]
    if start < load.first_start or start >= graph.open.shape[1] or not graph.open[load.open_row, start]:
        return NEVER
    column = _column(graph, ahead, start)
    bay = ahead[load.plant, column] - ahead[load.plant, _column(graph, ahead, start + load.loading)]
    return bay + ahead[load.row, column]


@helper
def _fill_returns(graph: Graph, ahead: np.ndarray, site: int, pool: int, first: int, result: np.ndarray) -> None:
    """For each minute of driving off from `first` on: the drive to the best place, less the truck's worth there."""
    for step in range(len(result)):
        result[step] = NEVER
    places = graph.ways_back.shape[1]
    for place in range(places):
        way = graph.ways_back[site, place]
        if way != NONE and graph.delays_by_start.shape[1]:
            worth = ahead[graph.bays + pool * places + place]
            for step in range(len(result)):
                minutes = way + _delay(graph.delays_by_start, way, first + step)
                cost = graph.minute_cost * minutes - worth[_column(graph, ahead, first + step + minutes)]
                result[step] = min(result[step], cost)
        elif way != NONE:
            worth, drive = ahead[graph.bays + pool * places + place], graph.minute_cost * way
            # Returns before the first priced minute and after the last have the worth of that minute.
            early = min(len(result), max(0, graph.origin - first - way))
            later = worth[_column(graph, ahead, first + way) :]
            inside = min(len(result), early + len(later))
            for step in range(early):
                result[step] = min(result[step], drive - worth[0])
            for step in range(early, inside):
                result[step] = min(result[step], drive - later[step - early])
            for step in range(inside, len(result)):
                result[step] = min(result[step], drive - worth[-1])


@helper
def _fill_load_costs(graph: Graph, ahead: np.ndarray, tables: PourTables, index: int, reach: int) -> None:
    pour, offset, site, pool = graph.pours[index], 0, NONE, NONE
    first, end = 1 << 30, 0
    for load_index in range(pour.first_load, pour.end_load):
        load = graph.loads[load_index]
        load.offset, load.width = offset, max(0, min(load.not_after, load.on_time + reach) + 1 - load.soonest)
        offset += load.width
        first, end = min(first, load.soonest + load.on_site), max(end, load.soonest + load.width + load.on_site)
    returns = tables.lines[2][: max(0, end - first)]
    for load_index in range(pour.first_load, pour.end_load):
        load = graph.loads[load_index]
        if load.pool != pool or load.site != site:
            site, pool = load.site, load.pool
            _fill_returns(graph, ahead, site, pool, first, returns)
        # Starts run backwards, so that standing longer is further ahead.
        last = _last_start(graph, load_index, load.soonest + load.width - 1)
        count = last - _last_start(graph, load_index, load.soonest) + 1 + load.stand
        starts, least = tables.lines[0][:count], tables.lines[1]
        for step in range(len(starts)):
            starts[step] = _start_cost(graph, ahead, load_index, last - step)
        _least_ahead(starts, load.stand, graph.minute_cost, least)
        costs, back = tables.load_costs[load.offset :], returns[load.soonest + load.on_site - first :]
        for step in range(load.width):
            start = _last_start(graph, load_index, load.soonest + step)
            held_up = graph.minute_cost * (load.soonest + step - load.lead - start)
            costs[step] = load.haul_cost + held_up + least[last - start] + back[step]


@helper
def _fill_costs_to_go(graph: Graph, tables: PourTables, index: int, reach: int) -> None:
    pour, offset = graph.pours[index], 0
    for node_index in range(pour.end_node - 1, pour.first_node - 1, -1):
        node = graph.nodes[node_index]
        node.offset, node.width = offset, max(0, min(node.not_after, node.on_time + reach) + 1 - node.soonest)
        offset += node.width
        costs = tables.from_begin[node.offset : offset]
        for step in range(node.width):
            costs[step] = NEVER
        for number in range(node.first_arc, node.end_arc):
            arc = graph.arcs[number]
            load = graph.loads[arc.load]
            first = max(node.soonest, node.not_before)
            count = min(node.soonest + node.width, load.soonest + load.width) - first
            here, own_costs = costs[first - node.soonest :], tables.load_costs[load.offset + first - load.soonest :]
            if arc.target == NONE:
                for step in range(count):
                    here[step] = min(here[step], own_costs[step])
            else:
                target = graph.nodes[arc.target]
                skipped = first + arc.gap - target.soonest
                rest = tables.from_due[target.offset + skipped :]
                for step in range(min(count, target.width - skipped)):
                    here[step] = min(here[step], own_costs[step] + rest[step])
        _least_ahead(costs, node.slack, node.idle_weight, tables.from_due[node.offset :])


@helper
def _cheapest_begin(graph: Graph, tables: PourTables, node_index: int, due: int, slack: int, weight: float) -> int:
    node, best, least = graph.nodes[node_index], NONE, NEVER / 2
    for begin in range(due, min(due + slack + 1, node.soonest + node.width)):
        cost = tables.from_begin[node.offset + begin - node.soonest] + weight * (begin - due)
        if cost < least:
            best, least = begin, cost
    return best


@helper
def _cheapest_arc(graph: Graph, tables: PourTables, node_index: int, begin: int) -> int:
    node, best, least = graph.nodes[node_index], NONE, NEVER
    for number in range(node.first_arc, node.end_arc):
        arc = graph.arcs[number]
        load = graph.loads[arc.load]
        cost = tables.load_costs[load.offset + begin - load.soonest] if begin < load.soonest + load.width else NEVER
        if arc.target != NONE:
            target = graph.nodes[arc.target]
            step = begin + arc.gap - target.soonest
            cost += tables.from_due[target.offset + step] if step < target.width else NEVER
        if cost < least:
            best, least = number, cost
    return best


@helper
def _book(graph: Graph, ahead: np.ndarray, events: np.ndarray, load_index: int, begin: int) -> None:
    load, places = graph.loads[load_index], graph.ways_back.shape[1]
    start, least, last = 0, NEVER, _last_start(graph, load_index, begin)
    for stand in range(load.stand + 1):
        cost = _start_cost(graph, ahead, load_index, last - stand) + graph.minute_cost * stand
        if cost < least:
            start, least = last - stand, cost
    events[load.plant, _column(graph, ahead, start)] += 1
    events[load.plant, _column(graph, ahead, start + load.loading)] -= 1
    events[load.row, _column(graph, ahead, start)] += 1
    best_row, best_column, least = 0, 0, NEVER
    for place in range(places):
        way, row = graph.ways_back[load.site, place], graph.bays + load.pool * places + place
        if way == NONE:
            continue
        way += _delay(graph.delays_by_start, way, begin + load.on_site)
        column = _column(graph, ahead, begin + load.on_site + way)
        # Of equal places the nearest, which is what a plan would do.
        cost = (graph.minute_cost + 1e-9) * way - ahead[row, column]
        if cost < least:
            best_row, best_column, least = row, column, cost
    events[best_row, best_column] -= 1


@helper
def _book_pour(graph: Graph, ahead: np.ndarray, tables: PourTables, events: np.ndarray, index: int, begin: int) -> None:
    pour = graph.pours[index]
    node_index = pour.first_node
    while node_index != NONE:
        arc = graph.arcs[_cheapest_arc(graph, tables, node_index, begin)]
        _book(graph, ahead, events, arc.load, begin)
        pour.reach = max(pour.reach, begin - graph.nodes[node_index].on_time + _REACH_MARGIN)
        node_index, due = arc.target, begin + arc.gap
        if node_index != NONE:
            node = graph.nodes[node_index]
            begin = _cheapest_begin(graph, tables, node_index, due, node.slack, node.idle_weight)


@kernel
def plan_alone(
    graph: Graph, ahead: np.ndarray, tables: PourTables, events: np.ndarray, first: int, end: int, in_full: bool
) -> tuple[float, int]:
    """Plans each of these pours as if it were alone, and returns what they pay and the work done.

    `ahead` has the prices summed from each minute on.

    `events` gets +1 where a bay or a truck is taken, and -1 where it is given back. The sum is only the least
    possible `in_full`: otherwise each pour looks no further than a little past the waiting that it has chosen before.
    """
    total, work = 0.0, 0
    for index in range(first, end):
        pour = graph.pours[index]
        root = graph.nodes[pour.first_node]
        reach = max(0, graph.horizon - root.soonest)
        reach = reach if in_full else min(reach, pour.reach)
        _fill_load_costs(graph, ahead, tables, index, reach)
        _fill_costs_to_go(graph, tables, index, reach)
        begin, cost = (
            _cheapest_begin(graph, tables, pour.first_node, root.soonest, root.width, pour.first_weight),
            NEVER,
        )
        if begin != NONE:
            cost = tables.from_begin[root.offset + begin - root.soonest] + pour.first_weight * (begin - pour.due)
        else:
            pour.reach = max(pour.reach, 2 * reach)
        if cost < pour.decline_cost:
            _book_pour(graph, ahead, tables, events, index, begin)
        total += min(cost, pour.decline_cost)
        if pour.end_load > pour.first_load:
            last = graph.loads[pour.end_load - 1]
            work += 2 * (last.offset + last.width) + root.offset + root.width
    return total, work
