"""What dispatch systems export: dates, stamps, changes and codes that must not change a plan unseen."""

from datetime import date, datetime

import pytest

from tests.sheets.reading import HEADINGS, dated_day, faults, read, said, sent, with_column, xlsx

TODAY = {"A": "07:00", "B": "09:30"}


def sheet(headings, *rows):
    """Each row is at 5 km, with 20 minutes to unload."""
    return "\n".join([f"km;Unload min;{headings}", *(f"5;20;{row}" for row in rows)])


def volumes(orders):
    assert not orders.faults
    return {site.name: site.demand for site in orders.sites if not site.on_hold}


@pytest.mark.parametrize(
    "heading",
    [
        "order_date",
        "OrderDate",
        "Ord dt",
        "Booking date",
        "Date commande",
        "Auftragsdatum",
        "Fecha pedido",
        "Data pedido",
    ],
)
def test_an_order_date_that_is_the_only_date_may_be_the_day_of_the_pour(heading):
    rows = ("9/6/26;A;8;7:00", "9/6/26;B;8;9:30", "10/6/26;C;8;7:15", "10/6/26;D;8;10:00")
    text = sheet(f"{heading};Site;Qty;Time", *rows)
    assert sent(read(text, dated_day())) == TODAY
    assert list(sent(read(text, dated_day(), date=date(2026, 6, 10)))) == ["C", "D"]


def test_order_dates_before_the_day_are_when_the_orders_were_placed():
    earlier = read(with_column("Order date", "2/6/26", "28/5/26", "5/6/26"), dated_day())
    assert (len(sent(earlier)), earlier.notices) == (3, ())
    same_day = read(with_column("Order date", "9/6/26", "28/5/26", "8/6/26"), dated_day())
    assert len(sent(same_day)) == 3 and "Order date" in said(same_day)


@pytest.mark.parametrize(
    "stand_in",
    [
        "1970-01-01 ",
        "1900-01-01T",
        "1899-12-30 ",
        "0001-01-01 ",
        "2000-01-01T",
        "1/1/70 ",
        "30.12.1899 ",
        "1901-01-01 ",
        "2026-06-05 ",
    ],
)
def test_a_stand_in_date_in_the_times_gives_way_to_the_column(stand_in):
    rows = (f"9/6/26;A;8;{stand_in}07:00:00", f"9/6/26;B;8;{stand_in}09:30:00", f"10/6/26;C;8;{stand_in}08:15:00")
    assert sent(read(sheet("Datum;Baustelle;Menge;Uhrzeit", *rows), dated_day())) == TODAY


@pytest.mark.parametrize("year", [1900, 1970])
def test_a_stand_in_date_in_a_workbook_is_no_date(year):
    rows = [HEADINGS, ["A", 8, 5, 20, datetime(year, 1, 1, 7)], ["B", 8, 5, 20, datetime(year, 1, 1, 9, 30)]]
    orders = read(xlsx(Orders=rows), dated_day())
    assert (sent(orders), orders.notices) == (TODAY, ())


@pytest.mark.parametrize(
    "headings",
    [
        "Time;Left plant;Arrival",
        "Start time;To job;On job",
        "Heure;Départ centrale;Arrivée chantier",
        "Uhrzeit;Abfahrt Werk;Ankunft",
        "Hora;Salida;Llegada a obra",
        "Horário;Saída;Chegada",
        "Slot;Left plant;On site",
        "Order time;Batched;Arrived",
    ],
)
def test_the_booked_time_beats_a_trucks_stamp(headings):
    orders = read(sheet(f"Site;Qty;{headings}", "A;8;7:00;6:58;7:25", "B;6;9:30;9:47;10:08"))
    assert sent(orders) == TODAY and headings.split(";")[-1] in said(orders)


def test_an_order_date_beats_the_day_of_the_export_in_the_times():
    rows = ("9/6/26;A;8;2026-06-05 07:00", "9/6/26;B;8;2026-06-05 09:30", "10/6/26;C;8;2026-06-05 08:15")
    assert sent(read(sheet("Order date;Site;Qty;Time", *rows), dated_day())) == TODAY


def test_stamps_are_no_names_and_no_durations_even_at_night():
    orders = read("To job;Job;Qty;km;Time;Unload\n0:35;A;8;5;1:00;1:04\n2:10;B;8;5;2:30;2:36", unload=15)
    assert [(site.name, site.unload_minutes) for site in orders.sites] == [("A", 15), ("B", 15)]


def test_two_columns_of_round_times_are_pointed_out():
    assert '"Time" may be the requested' in said(read(sheet("Site;Qty;Time;Arrival", "A;8;7:00;7:25", "B;6;9:30;9:40")))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Unload time", ("07:04", "09:33")),
        ("Discharge", ("7:04 AM", "9:33 AM")),
        ("Déchargement", ("7h04", "9h33")),
        ("Entladung", ("09.06.2026 07:04", "09.06.2026 09:33")),
        ("Descarga", ("07:04:10", "09:33:52")),
    ],
)
def test_the_time_at_which_unloading_began_is_no_unload_time(heading, cells):
    orders = read(f"Site;Qty;km;On job;{heading}\nA;8;5;7:00;{cells[0]}\nB;8;5;9:30;{cells[1]}", unload=15)
    assert [site.unload_minutes for site in orders.sites] == [15, 15] and "times of day" in said(orders)


def test_minutes_and_seconds_are_still_refused():
    assert "minutes and seconds" in faults("Site;Qty;km;Time;Unload\nA;8;5;7:00;20:00")[0]


@pytest.mark.parametrize(
    "headings",
    [
        "Time;Revised time;Qty;Revised qty",
        "Original time;New time;Original qty;Amended qty",
        "Start;Moved to;m3;Rev. m3",
        "Heure;Nouvelle heure;Quantité;Quantité modifiée",
        "Uhrzeit;Uhrzeit neu;Menge;Geänderte Menge",
        "Hora;Nueva hora;Cantidad;Cantidad corregida",
        "Horário;Novo horário;Volume;Volume alterado",
    ],
)
def test_a_changed_figure_replaces_the_first(headings):
    orders = read(sheet(f"Site;{headings}", "A;7:00;;14;", "B;9:30;13:00;6;", "C;11:00;;20;32"))
    assert [(site.requested, site.demand) for site in orders.sites] == [("07:00", 14), ("13:00", 6), ("11:00", 32)]
    assert all(heading in said(orders) for heading in headings.split(";")[1::2])


def test_a_changed_date_moves_the_order_and_a_changed_time_keeps_its_day():
    rows = ("A;8;2026-06-09;7:00;", "B;8;2026-06-10;9:30;2026-06-09", "C;8;2026-06-09;8:00;2026-06-11")
    assert sent(read(sheet("Site;Qty;Date;Time;Rescheduled to", *rows), dated_day())) == TODAY
    rows = ("A;8;2026-06-09 7:00;", "B;8;2026-06-09 8:00;9:30", "C;8;2026-06-10 8:00;9:00")
    assert sent(read(sheet("Site;Qty;Time;New time", *rows), dated_day())) == TODAY


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Now", ("", "13:00", "")),
        ("Per Pat", ("7:00", "8:00", "13:00")),
        ("Qty per Pat", ("", "32", "")),
        ("Final qty", ("9", "10", "32")),
        ("Confirmed time", ("7:30", "8:30", "13:00")),
        ("Qty change", ("", "4", "")),
        ("Wk2", ("8", "8", "32")),
    ],
)
def test_a_column_that_only_looks_like_changes_is_pointed_out(heading, cells):
    orders = read(with_column(heading, *cells))
    assert list(volumes(orders).values()) == [8, 8, 8] and f'"{heading}" may change' in said(orders)


def test_only_the_latest_version_of_an_order_is_planned():
    orders = read(sheet("Order no;Rev;Site;Qty;Time", "51;9;A;20;6:30", "52;0;B;8;9:30", "51;10;A;24;7:00"))
    assert (volumes(orders), sent(orders)) == ({"B": 8, "A": 24}, TODAY) and '"Rev"' in said(orders)


@pytest.mark.parametrize(
    ("heading", "going", "stopping"),
    [
        ("Removal code", "", "04"),
        ("remove_rsn_code", "00", "12"),
        ("cancel_cd", "NULL", "3"),
        ("Cancel reason", "", "Rain"),
        ("Deleted on", "", "08/06/2026"),
        ("Cancelled by", "", "Pat"),
        ("Motif d'annulation", "", "M3"),
        ("Code suppression", "0", "2"),
        ("Stornogrund", "", "W"),
        ("Löschkennzeichen", "", "L"),
        ("Motivo de baja", "", "7"),
        ("Cód. cancelación", "", "C1"),
        ("Motivo da exclusão", "", "chuva"),
    ],
)
def test_a_removal_code_stops_its_order(heading, going, stopping):
    orders = read(with_column(heading, going, stopping, going))
    assert list(sent(orders)) == ["A", "C"] and heading in said(orders)


@pytest.mark.parametrize(("heading", "mark"), [("RC", "04"), ("Reason", "No access"), ("Kz", "S"), ("", "x")])
def test_an_unknown_code_on_some_orders_is_pointed_out(heading, mark):
    orders = read(with_column(heading, "", mark, ""))
    assert len(sent(orders)) == 3 and "marks some orders" in said(orders)


@pytest.mark.parametrize(
    ("headings", "rows"),
    [
        ("PO;Gate code;Slump", ("77;;", ";1234;", ";;120")),
        ("Load time;Pump time;Finish", ("6:30;6:00;", "7:30;;9:00", "8:30;;")),
        ("Last updated;Time changed", ("1/6/26;14:03", "2/6/26;", "2/6/26;9:41")),
        ("Delivered qty;Price;Loads", ("8;140;1", ";140;1", ";150;1")),
        ("Old qty;Old time", ("6;", ";6:00", ";")),
        ("Invoice date;Address", ("30/6/26;1 Mill Lane", "15/7/26;", "30/6/26;2 Quay")),
        ("Mix;Placement;Customer;Phone", ("Pump mix 4000;Pump;Holt;555 0100", "C25/30;Chute;;", "Fibre C30/37;;;")),
        ("At plant;Load", ("7:55;6:31", "8:48;7:29", "10:02;8:33")),
        ("Ticket;Driver;Arrival", ("1;Pat;7:00", "2;Pat;8:00", "3;Ana;9:00")),
    ],
)
def test_a_sound_export_gets_no_notice(headings, rows):
    orders = read(with_column(headings, *rows), dated_day())
    assert (sent(orders), orders.notices) == ({"A": "07:00", "B": "08:00", "C": "09:00"}, ())


@pytest.mark.parametrize(
    "heading", ["Element", "Pour location", "Ouvrage", "Bauteil", "Elemento", "Peça", "Item", "What"]
)
def test_a_pour_may_be_named_by_its_part_of_the_building(heading):
    orders = read(sheet(f"Mix;{heading};Time;m3", "C35/45;Level 3 slab;8:00;64", "C45/55;Core walls;13:00;9"))
    assert volumes(orders) == {"Level 3 slab": 64, "Core walls": 9}


@pytest.mark.parametrize(
    "headings",
    ["Job no.;Site", "Job;Site", "Job #;Customer", "Project no.;Address", "N° chantier;Chantier", "Obra nº;Obra"],
)
def test_a_number_does_not_name_an_order_that_has_a_name(headings):
    assert list(sent(read(sheet(f"{headings};Qty;Time", "J-1042;Mill Lane;8;7:00")))) == ["Mill Lane"]


@pytest.mark.parametrize(
    ("heading", "first", "second"), [("ORD_DATE", "20260609", "20260610"), ("Belegdatum", "46182", "46183")]
)
def test_a_date_may_be_a_bare_number_under_a_heading_that_says_so(heading, first, second):
    assert list(sent(read(with_column(heading, first, second), dated_day()))) == ["A"]
    assert list(sent(read(with_column("Konto", first, second), dated_day()))) == ["A", "B"]


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [("Invoice date", "9/6/26", "10/6/26"), ("Beladen", "2026-06-08 06:31", "2026-06-09 07:32")],
)
def test_other_dates_show_that_a_sheet_with_none_may_be_of_several_days(heading, first, second):
    assert f'"{heading}" has 2 dates' in said(read(with_column(heading, first, second), dated_day()))


@pytest.mark.parametrize("nought", ["00/01/1900", "1/0/1900", "00.01.1900", "0000-00-00"])
def test_a_time_may_have_day_nought(nought):
    assert sent(read(sheet("Site;Qty;Time", f"A;8;{nought} 07:00", f"B;8;{nought} 09:30"))) == TODAY


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("BL;Heure;Arrivée chantier", "7:20", "10:10"),
        ("Ticket;Booked;Start pour", "7:26", "10:11"),
        ("Docket;Slot;Arrived", "7:05", "9:40"),
        ("Albarán;Hora;Inicio hormigonado", "7:26", "10:11"),
    ],
)
def test_a_booked_time_beats_stamps_that_are_rounded_or_of_the_pour(headings, first, second):
    orders = read(sheet(f"Site;Qty;{headings}", f"A;8;1;7:00;{first}", f"B;8;2;9:30;{second}"))
    assert sent(orders) == TODAY and headings.split(";")[-1] in said(orders)


def test_a_ticket_logs_second_column_of_round_times_is_pointed_out():
    orders = read(sheet("Site;Qty;Ticket;Order time;On job", "A;8;1;7:00;7:15", "B;8;2;9:30;10:00"))
    assert '"Order time" may be the requested time, but column "On job" is used' in said(orders)


@pytest.mark.parametrize(
    "remark",
    ["moved to 13:00", "Now 32 m3", "reporté à 13h", "verschoben auf 13 Uhr", "nueva hora 13:00", "agora 9 m³"],
)
def test_a_change_in_words_is_pointed_out(remark):
    assert f'"{remark}" is not taken as a change' in said(read(with_column("Notes", "", remark)))
    assert not read(with_column("Notes", "New gate opens at 07:00", "rev 2, 8 m3 first")).notices


@pytest.mark.parametrize(
    ("heading", "usual", "mark"), [("Order type", "Regular", "Quote"), ("Ersatztermin", "", "10.06.2026")]
)
def test_a_word_or_a_date_on_some_orders_is_pointed_out(heading, usual, mark):
    assert f'"{heading}" marks some orders' in said(read(with_column(heading, usual, mark, usual), dated_day()))


def test_a_stand_in_date_of_cancelling_stops_no_order():
    orders = read(with_column("Cancel date", "1900-01-01", "2026-06-08", "01/01/1753 00:00"), dated_day())
    assert list(sent(orders)) == ["A", "C"]


@pytest.mark.parametrize(("heading", "again"), [("Ticket", "004402"), ("Slip no", "4402"), ("Nota", "4402")])
def test_a_ticket_counts_once_under_any_heading(heading, again):
    orders = read(sheet(f"Site;Qty;Time;Truck;{heading}", "A;8;7:00;3;4401", "A;8;7:00;5;4402", f"A;8;7:00;5;{again}"))
    assert volumes(orders) == {"A": 16} and "4402" in said(orders)


def test_a_description_of_mixes_and_charges_is_not_the_site():
    rows = ("C30/37;A;24;7:00", "CO2-Abgabe;A;24;7:00", "Mindermenge;A;2;7:00", "C25/30;B;6;9:30")
    assert volumes(read(sheet("Bezeichnung;Baustelle;Menge;Uhrzeit", *rows))) == {"A": 24, "B": 6}
