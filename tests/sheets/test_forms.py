"""A sheet as people really save it gives the same orders as a clean one."""

from datetime import datetime, time, timedelta

import pytest

from rmcdp.sheets.fields import DETAILS
from rmcdp.sheets.orders.checking import with_sites
from tests.sheets.reading import FIXTURES, HEADER, HEADINGS, layout_of, plant_day, read, sites, with_part, xlsx

ORDERS = [
    {"name": "Café Müller", "demand": 24.5, "distance": 12, "unload_minutes": 20, "requested": "07:30"},
    {"name": "007", "demand": 8, "distance": 6.5, "unload_minutes": 15, "requested": "09:00"},
    {"name": "NA", "demand": 40, "distance": 18, "unload_minutes": 30, "requested": "14:15"},
]
ROWS = "Café Müller,24.5,12,20,07:30\n007,8,6.5,15,09:00\nNA,40,18,30,14:15\n"
CLEAN = HEADER + ROWS
EUROPEAN = ROWS.replace(",", ";").replace(".", ",")


def typed(*times, unloads=(20, 15, 30)):
    rows = zip(ORDERS, unloads, times, strict=True)
    return [HEADINGS, *([order["name"], order["demand"], order["distance"], *rest] for order, *rest in rows)]


FORMS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{name: CLEAN.encode(name) for name in ("cp1252", "cp850", "mac_roman")},
    "tabs": CLEAN.replace(",", "\t"),
    "unicode text": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "sep line": "sep=|\r\n" + CLEAN.replace(",", "|"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "spaces": CLEAN.replace(",", " , "),
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "kept as text": CLEAN.replace("007", '="007"'),
    "trailing commas": CLEAN.replace("\n", ",,,\n"),
    "indented": "".join(f",,{line}\n" for line in CLEAN.splitlines()),
    "titles": "Acme Concrete; orders, Monday\nDate:,2026-05-31,Customer:,All,Time:,06:00\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,\n\n"),
    "totals": CLEAN + "TOTAL,72.5,,,\n",
    "totals in every column": CLEAN + "Total,72.5,36.5,65,30:45\n",
    "totals with no label": CLEAN + ",72.5,,,\n",
    "totals with a count": CLEAN + "3 pours,72.5,,,\n",
    "subtotals": CLEAN.replace("NA,", "Total north plant,32.5,,,\nNA,") + "Grand total (m³):,72.5,,,\n",
    "sections and a footer": HEADER + "Morning\n" + ROWS + "Printed by Pat, page 1\n",
    "headings again": CLEAN.replace("NA,", HEADER + "NA,"),
    "row of units": HEADER + ",m³,km,min,hh:mm\n" + ROWS,
    "headings on two rows": "Job,Order,Haul,Unload,On job\nname,qty,distance,time,time\n" + ROWS,
    "heading with a line break": HEADER.replace("Unload", '"Unload\ntime"') + ROWS,
    "misspelt heading": HEADER.replace("Distance", "Distnace") + ROWS,
    "French": "Chantier;Quantité (m³);Distance (km);Déchargement (min);Heure\n" + EUROPEAN.replace(":", "h"),
    "German": ("Baustelle;Menge;Entfernung;Entladezeit;Uhrzeit\n" + EUROPEAN + "Summe;72,5;;;\n").encode("cp1252"),
    "Spanish": "OBRA;CANTIDAD;DISTANCIA;TIEMPO DE DESCARGA;HORA\n" + EUROPEAN.replace(":", "."),
    "Portuguese": "Obra;Quantidade;Distância;Descarga;Horário\n" + EUROPEAN.replace(":", ""),
    "other columns, another order": (
        "Order #,Load time,On job,Customer,Job,Mix,Loads,Qty,Rate ($),Unload,km,Site phone\n"
        '1,6:50,7:30 AM,Smith,Café Müller,C25,3,"24,5 m³",140,20 min,12,555 0100\n'
        "2,8:30,9 AM,Jones,007,C30,1,8 m3,150,0:15,6.5 km,\n"
        "3,13:30,2:15 PM,Brown,NA,C30,4,40,150,00:30:00,18,\n"
    ),
    "a person under Requested by": "Site,Volume,Distance,Unload,Time,Requested by\n" + ROWS.replace("\n", ",Pat\n"),
    "pour rate": "Site,Volume,Distance,m³/h,Requested\n"
    + ROWS.replace(",20,", ",thirty,").replace(",30,", ",20,").replace(",15,", ",40,").replace("thirty", "30"),
    "time cells": xlsx(
        Orders=typed(time(7, 30), time(9), time(14, 15), unloads=(time(0, 20), timedelta(minutes=15), 30))
    ),
    "date-time cells": xlsx(Orders=typed(*(datetime(2026, 5, 31, *at) for at in ((7, 30), (9, 0), (14, 15))))),
    "times as numbers": xlsx(Orders=typed(730, 0.375, 14.15)),
    "later worksheet": xlsx(
        Cover=[["Acme Concrete"]],
        Empty=[],
        Prices=[["Customer", "Qty", "Price"], ["Smith", 1, 140]],
        Monday=[["Orders"], [], *typed("7h30", "0900", "2:15 PM")],
    ),
    "xls": (FIXTURES / "orders.xls").read_bytes(),
    "ods": (FIXTURES / "orders.ods").read_bytes(),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_orders(form):
    day = read(FORMS[form]).day
    plain = [{name: value for name, value in site.to_json().items() if name not in DETAILS} for site in day.sites]
    assert with_sites(plant_day(), plain).to_json()["sites"] == ORDERS


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Peña", "São João", "Crème brûlée", "O’Brien – Süd"]),
        ("cp1252", ["Søndergård"]),
        ("cp1252", ["École"]),
        ("cp1250", ["Łódź", "Gdańsk"]),
        ("cp1250", ["Dvořák", "Plzeň"]),
        ("cp1254", ["Işıklı", "Beşiktaş"]),
        ("cp1251", ["Стройка на Ленина", "Новый мост", "Школа"]),
        ("cp1253", ["Εργοτάξιο Αθήνας", "Νέα γέφυρα", "Σχολείο"]),
    ],
)
def test_a_code_page_is_recognised_and_named(encoding, names):
    orders = read((HEADER + "".join(f"{name},8,5,20,7:30\n" for name in names)).encode(encoding))
    assert [site.name for site in orders.sites] == names
    assert encoding in orders.notices[-1]


def test_one_stray_byte_does_not_garble_the_other_accents():
    orders = read(CLEAN.encode().replace(b"NA", b"N\xe9"))
    assert [site.name for site in orders.sites] == ["Café Müller", "007", "N\ufffd"]
    assert "damaged" in orders.notices[0]


def test_a_clean_sheet_needs_no_notice():
    assert read(CLEAN).notices == ()


def test_what_is_left_out_is_named():
    notices = read(FORMS["sections and a footer"] + "Total,72.5\n").notices
    assert [notice.split(" (")[0] for notice in notices] == ["Row 2", "Row 6", "Row 7"]
    unused = layout_of(FORMS["other columns, another order"]).unused
    assert [column.heading for column in unused] == ["Load time", "Loads", "Rate ($)"]


@pytest.mark.parametrize(
    "sheet",
    [
        "Job,Yards,Miles,Unload,Time\nA,12,5,20,7:30",
        HEADER + "A,12 yd³,5 mi,20,7:30",
        "Job,Qty,UOM,Miles,Unload,Time\nA,12,CY,5,20,7:30",
        "Quantities in cubic yards and distances in miles\n" + HEADER + "A,12,5,20,7:30",
    ],
)
def test_other_units_are_converted_and_the_user_is_told(sheet):
    orders = read(sheet)
    assert (orders.sites[0].demand, orders.sites[0].distance) == (9.17, {"Plant": 8.05})
    assert "from yd³ to 9.17 m³" in orders.notices[0] and "from miles to 8.05 km" in orders.notices[1]
    assert sites(sheet, plant_day("us"))[0]["demand"] == 12


def test_a_column_with_no_unit_beside_a_foreign_one_is_pointed_out():
    assert 'Column "Distance": figures with no unit are read as km.' in read(HEADER + "A,12 yd,5,20,7:30").notices


@pytest.mark.parametrize(
    ("headings", "cells", "unload", "spacing"),
    [
        ("Unload,Pour rate", "20,40", 20, 15),
        ("Spacing,Pour rate", "25,40", 15, 25),
        ("Pour rate", "45", 14, None),
        ("Yards per hour", "40", 20, None),
        ("Loads per hour", "3", 20, None),
        ("Unload (min/m³)", "1.5", 15, None),
        ("Spacing", "25", 25, 25),
        ("Unload,Spacing", "20,40 m³/h", 20, 15),
        ("Unload,Spacing", "20,0", 20, None),
    ],
)
def test_the_pace_of_a_pour_can_be_given_in_many_ways(headings, cells, unload, spacing):
    (site,) = read(f"Site,Volume,Distance,Time,{headings}\nA,30,5,7:30,{cells}").sites
    assert (site.unload_minutes, site.spacing_minutes) == (unload, spacing)


def test_a_cells_unit_tells_a_distance_from_a_travel_time():
    first, second = sites(HEADER + "A,8,25 min,20,7:30\nB,8,12,20,7:30")
    assert (first["travel_minutes"], "distance" in first, second["distance"]) == (25, False, 12)


def test_repeated_names_are_made_distinct():
    orders = read(HEADER + "A,8,5,20,7:30\nA,8,5,20,8:30\nA (2),8,5,20,9:30")
    assert [site.name for site in orders.sites] == ["A", "A (3)", "A (2)"]
    assert orders.notices == ()


def test_a_customer_may_be_called_total():
    assert [site["name"] for site in sites(HEADER + "A,8,5,20,7:30\nTotal,8,5,20,9:00")] == ["A", "Total"]


def test_a_stray_quote_swallows_no_rows():
    names = [site["name"] for site in sites(HEADER + '"Big" pour,8,5,20,7:30\n"Open,8,5,20,8:00\n6" slab,8,5,20,9:00')]
    assert names == ['"Big" pour', '"Open', '6" slab']


def test_one_decimal_comma_settles_the_others():
    sheet = "Site;Volume;Distance;Unload;Time\nA;1,250;7,5;20;7:30\nB;1.250;5;20;9:00"
    assert [site["demand"] for site in sites(sheet)] == [1.25, 1250]


def test_a_cancelled_order_comes_in_on_hold():
    first, second = read(HEADER.strip() + ",Status\nA,8,5,20,7:30,Confirmed\nB,8,5,20,8:30,Cancelled").sites
    assert (first.on_hold, second.on_hold) == (False, True)


@pytest.mark.parametrize(
    "sheet",
    [
        HEADER + "A,8,5,20,11:30 PM\nB,8,5,20,1:15 AM",
        HEADER + "A,8,5,20,5/6/2026 23:30\nB,8,5,20,5/7/2026 01:15",
        HEADER + "A,8,5,20,31/05/2026 23:30\nB,8,5,20,01/06/2026 01:15",
        "Date," + HEADER + "2026-05-31,A,8,5,20,23:30\n2026-06-01,B,8,5,20,01:15",
    ],
)
def test_a_night_pour_runs_into_the_next_day(sheet):
    orders = read(sheet, plant_day(opens="21:00"))
    assert [site.requested for site in orders.sites] == ["23:30", "25:15"]
    assert "01:15 +1 day" in orders.notices[0]


def test_an_ods_time_may_be_past_midnight():
    sheet = with_part((FIXTURES / "orders.ods").read_bytes(), "content.xml", lambda xml: xml.replace(b"PT14", b"PT25"))
    assert sites(sheet)[2]["requested"] == "25:15"


def test_a_time_long_before_opening_is_kept_but_pointed_out():
    orders = read(HEADER + "A,8,5,20,1:30")
    assert orders.sites[0].requested == "01:30" and "13:30 for the afternoon" in orders.notices[0]
