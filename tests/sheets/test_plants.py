"""Plants, tickets, format 2's columns, and figures from elsewhere."""

import pytest

from rmcdp.dayfile.validate import parse_day
from rmcdp.reports.order_sheet import orders_listing, template_workbook
from rmcdp.reports.worksheets import Worksheets
from rmcdp.sheets.orders.order_row import KnownSites
from tests.sheets.reading import HEADER, faults, plant_day, read, said, sites, with_column


def two_plants(*orders, names=("North", "South yard")):
    return parse_day(
        {
            "format": 2,
            "weights": {"waiting": 3, "truck_minute": 1, "truck": 120, "declined": 5},
            "speed": 50,
            "plants": [{"name": name, "opens": "06:00", "output_per_hour": 80} for name in names],
            "trucks": [
                {"number": 1 + 3 * at, "count": 3, "capacity": 8 + at, "home": name} for at, name in enumerate(names)
            ],
            "sites": list(orders),
        }
    )


@pytest.mark.parametrize(
    "heading", ["Plant", "Batch plant", "Yard", "Ship from", "Ab Werk", "Centrale", "Lieferwerk", "Planta", "Usina"]
)
def test_two_plants_in_the_sheet_make_two_in_the_day(heading):
    orders = read(with_column(heading, "East", "West", "EAST"), plant_day(trucks=6))
    day = orders.day.to_json()
    assert [plant["name"] for plant in day["plants"]] == ["East", "West"]
    assert [(group["home"], group["count"]) for group in day["trucks"]] == [("East", 4), ("West", 2)]
    assert [(site["plants"], site["distance"]) for site in day["sites"]] == [
        ([one], {one: 5}) for one in ("East", "West", "East")
    ]
    assert "East (4 trucks), West (2 trucks)" in said(orders)


@pytest.mark.parametrize("trucks", [None, 1])
def test_every_new_plant_gets_a_truck(trucks):
    day = read(with_column("Plant", 1, 2, 3), plant_day(trucks=trucks)).day
    assert {group.home for group in day.trucks} == {"Plant 1", "Plant 2", "Plant 3"}


def test_titles_can_name_the_plants():
    day = read(f"Werk Nord\n{HEADER}A,8,5,20,7:00\nWerk Süd\nB,8,5,20,8:00").day
    assert [site.plants for site in day.sites] == [("Werk Nord",), ("Werk Süd",)]


def test_the_days_own_plants_are_recognised():
    orders = read(with_column("Plant", "north plant", "SOUTH", ""), two_plants())
    assert [site.distance for site in orders.sites] == [{"North": 5}, {"South yard": 5}, {"North": 5, "South yard": 5}]
    assert orders.notices == (
        'No plant is named, so the one distance or travel time counts from every plant: "C" (row 4).',
    )
    assert '"Nrth" is not a plant of this day' in faults(with_column("Plant", "Nrth"), two_plants())[0]


def test_format_2_columns():
    sheet = "Obra;m3;Hora;km North;Viaje South yard;Ritmo;Carga máxima;Lat;Lon\nA;24;7:00;9;25;30;6;40,41;-3,7"
    orders = read(sheet, two_plants())
    assert orders.notices == ()
    assert orders.sites[0].to_json() == {
        **{"name": "A", "demand": 24, "requested": "07:00", "pour_rate": 30, "load_size": 6},
        **{"distance": {"North": 9}, "travel_minutes": {"South yard": 25}, "position": [40.41, -3.7]},
    }


@pytest.mark.parametrize(
    "names", [("North", "South yard"), ("Mill, old (km)", "Plant 2"), ("Plant", "plant 1"), ("Quay",)]
)
def test_a_format_2_day_imports_again(names):
    full = {
        **{"name": "A (cancelled)", "demand": 24.5, "requested": "07:00", "pour_rate": 130, "load_size": 6.5},
        **{"travel_minutes": {names[0]: 0}, "distance": {names[-1]: 7.5}, "plants": list(names), "trucks": [1, 3]},
        **{"split": True, "stand_minutes": 0, "max_idle_minutes": 0, "finish_by": "26:00", "may_decline": True},
        **{"position": [-33.9, 151.2], "priority": 2, "note": "will call", "spacing_minutes": 20},
    }
    plain = {"name": "B", "demand": 8, "requested": "09:00", "unload_minutes": 15, "travel_minutes": {names[-1]: 12}}
    day, book = two_plants(full, plain, plain | {"name": "C", "on_hold": True}, names=names), Worksheets("metric")
    book.add(orders_listing(day))
    orders = read(book.finish(), day)
    assert (orders.faults, orders.notices, orders.day) == ((), (), day)
    template = read(template_workbook(day), day)
    assert (len(template.sites), template.notices) == (2, ())


@pytest.mark.parametrize(
    "headings",
    [
        "Ticket #;Job;Qty;km;Unload;Time",
        "N° BL;Chantier;Quantité;km;Déchargement;Heure",
        "Lieferschein-Nr.;Baustelle;Menge;km;Entladezeit;Uhrzeit",
        "Nº albarán;Obra;Cantidad;km;Descarga;Hora",
        "Caminhão;Obra;Volume;km;Descarga;Hora",
        "Truck;Job;Load qty;km;Unload;Time",
        "Load no;Job;Load size;km;Unload;Time",
    ],
)
def test_tickets_are_gathered_into_orders(headings):
    rows = "1;A;8;5;15;7:20\n2;B;7;9;15;7:10\n3;A;8;5;15;7:00\n4;A;4,1;5;15;7:40\n5;A;6;5;15;14:00"
    orders = read(f"{headings}\n{rows}")
    found = {site.name: (site.demand, site.requested, site.spacing_minutes) for site in orders.sites}
    assert found == {"A": (20.1, "07:00", 20), "B": (7, "07:10", None), "A (2)": (6, "14:00", None)}
    assert "3 tickets" in said(orders) and "rows 2, 4, 5" in said(orders)


def test_full_trucks_one_after_another_are_tickets_with_no_number_too():
    rows = "A,8,5,15,7:00\nA,8,5,15,7:15\nA,4,5,15,7:30\nB,8,5,15,7:00\nB,3,5,15,7:30"
    assert [site["demand"] for site in sites(HEADER + rows)] == [20, 8, 3]


def test_tickets_keep_to_their_order_and_a_void_one_does_not_count():
    rows = "1,51,A,8,5,20,7:00,\n2,51,A,8,5,20,7:20,Void\n3,51,A,8,5,20,7:40,\n4,52,A,3,5,20,7:50,"
    live = [
        site["demand"] for site in sites(f"Ticket,Order no,{HEADER.strip()},Status\n{rows}") if "on_hold" not in site
    ]
    assert live == [16, 3]


def test_tickets_that_repeat_the_whole_order_do_not_add_up():
    sheet = "Ticket,Order,Job,Ordered,Load size,km,Unload,Time\n1,51,A,14,8,5,20,7:00\n2,51,A,14,6,5,20,7:20"
    assert [(site["demand"], site.get("load_size")) for site in sites(sheet)] == [(14, None)]


def test_gaps_are_filled_from_each_source_in_turn():
    today = KnownSites("the day", [{"name": "Mill", "travel_minutes": {"Plant": 11}, "unload_minutes": 12}])
    book = [{"name": name, "distance": {"Plant": 7}, "unload_minutes": 22} for name in ("Mill", "Quay")]
    sheet = "Customer,Qty,Time,Unload\n MILL ,8,7:00,\nQuay,8,8:00,9\nNew,8,9:00,\nMILL,8,13:00,"
    orders = read(sheet, known=[today, KnownSites("the site book", book)], travel=30, unload=25)
    found = [(site.travel_minutes, site.distance, site.unload_minutes) for site in orders.day.as_written().sites]
    assert found == [(11, None, 12), (None, 7, 9), (30, None, 25), (11, None, 12)]
    assert orders.notices == (
        'Travel filled from the day: "MILL" (rows 2, 5).',
        'Unload time filled from the day: "MILL" (rows 2, 5).',
        'Travel filled from the site book: "Quay" (row 3).',
        'Travel filled with the 30 min you gave: "New" (row 4).',
        'Unload time filled with the 25 min you gave: "New" (row 4).',
    )


def test_each_order_that_still_lacks_a_figure_is_named():
    known = [KnownSites("the day", [{"name": "A", "travel_minutes": {"North": 11}, "pour_rate": 30}])]
    orders = read("Customer,Qty,Time,Plant\nA,8,7:00,North\nA,8,8:00,South\nB,8,9:00,North", two_plants(), known=known)
    assert [fault.message for fault in orders.faults] == [
        '"A" (row 3), "B" (row 4) have no distance or travel time.',
        '"B" (row 4) has no unload time, spacing or pour rate.',
    ]


def test_a_plain_sheet_leaves_a_plain_day_in_format_1():
    day = read(with_column("Plant;Load size;Pour rate", "Quay;10;30", "Quay;;")).day
    assert day.file_format == 1 and day.plants[0].name == "Plant"
