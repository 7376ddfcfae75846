"""Files under the size limit that are made to be slow to refuse."""

from tests.days import day_data, site

PLAIN_DAY = day_data(site())
_JUNK = {f"field {number}": 0 for number in range(55)}
_LOAD = {"site": "A", "truck": 1, "volume": 10, "load_start": "07:45", "arrive": "08:00", "back": "08:25"}


def yard(**fields):
    return {
        "format": 2,
        "weights": {"waiting": 1, "truck_minute": 0, "truck": 0, "declined": 0},
        "plants": [{"name": "P", "opens": "07:00"}],
        "trucks": [{"number": 1, "count": 5, "capacity": 10, "home": "P"}],
        "sites": [order()],
    } | fields


def order(name="A", **fields):
    return site(name, travel_minutes={"P": 10}) | fields


def _largest_yard(**fields):
    """Every truck differs, and every order is out of reach."""
    plants = [{"name": f"P{number}", "opens": "07:00", "output_per_hour": 60 + number} for number in range(30)]
    trucks = [{"number": number, "capacity": 5 + number / 100, "home": "P0"} for number in range(1, 1001)]
    far = {plant["name"]: 200 for plant in plants}
    sites = [order(f"S{number}", travel_minutes=far, **fields) for number in range(600)]
    return yard(plants=plants, trucks=trucks, sites=sites)


def _nested(depth):
    return [_nested(depth - 1)] if depth else []


DAYS = {
    "2,000,000 empty stops": lambda: day_data(site(), plant={"stops": [{}] * 2_000_000}),
    "3,000,000 empty lists": lambda: day_data(site(), plant={"stops": [[]] * 3_000_000}),
    "100,000 trucks out": lambda: day_data(site(), plant={"trucks_out": [{"truck": n + 1} for n in range(100_000)]}),
    "a name of 1 MB": lambda: day_data(site("x" * 10**6, **_JUNK)),
    "names of many lines": lambda: day_data(*(site("x\n" * 500, demand=0) for _ in range(600))),
    "a note of 9 MB": lambda: day_data(site(note="x" * 9 * 10**6)),
    "a field name of 9 MB": lambda: day_data(site(**{"x" * 9 * 10**6: 1})),
    "600,000 unknown fields": lambda: PLAIN_DAY | {f"f{number}": 0 for number in range(600_000)},
    "unknown fields in every load": lambda: day_data(site(), dispatched=[_JUNK] * 4000),
    "one truck on 4,000 trips": lambda: day_data(
        site(), dispatched=[{"site": "A", "truck": 1, "load_start": "07:00"}] * 4000
    ),
    "lists in lists": lambda: day_data(site(demand=_nested(200))),
    "a table of 500,000 plants": lambda: yard(sites=[order(distance={f"P{n}": 1 for n in range(500_000)})]),
    "1,000,000 trucks for a site": lambda: yard(sites=[order(trucks=[1] * 10**6)]),
    "500,000 transfers": lambda: yard(transfers=[0] * 500_000),
    "bad trucks for every site": lambda: yard(sites=[order(f"S{n}", trucks=[0] * 400) for n in range(600)]),
    "empty stops at every plant": lambda: yard(plants=[{"name": f"P{n}", "stops": [{}] * 1000} for n in range(30)]),
    "no order in reach": _largest_yard,
    "unknown trucks in a large fleet": lambda: _largest_yard(trucks=[*range(700, 1002)]),
    "no order in reach of its trucks": lambda: _largest_yard(trucks=[*range(700, 1001)]),
}
PLANS = {
    "3,000,000 empty loads": lambda: {"loads": [{}] * 3_000_000},
    "30,000 empty loads": lambda: {"loads": [{}] * 30_000},
    "90,000 loads": lambda: {"loads": [_LOAD] * 90_000},
    "30,000 loads at once": lambda: {"loads": [_LOAD] * 30_000},
    "a site of 9 MB": lambda: {"loads": [_LOAD | {"site": "x" * 9 * 10**6}]},
}
