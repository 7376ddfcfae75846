"""Each order gets its right time, and only the day's own orders are planned."""

from datetime import date, datetime

import pytest

from tests.sheets.reading import HEADER, HEADINGS, dated_day, faults, read, said, sent, with_column, xlsx


def timed(heading, *times):
    rows = (f"{chr(65 + index)};8;5;20;{time}" for index, time in enumerate(times))
    return "\n".join([f"Site;Qty;km;Unload;{heading}", *rows])


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("Time;AM/PM", ("7;AM", "12:30;PM", "4:15;PM")),
        ("Time;", ("7:00;a.m.", "12:30;p.m.", "4:15;p.m.")),
        ("Time;A/P", ("700;A", "1230;P", "415;P")),
        ("Hora;Turno", ("7:00;Mañana", "12:30;Tarde", "4:15;Tarde")),
        ("Heure;Période", ("7h;matin", "12h30;après-midi", "16h15;après-midi")),
        ("Hour;Minute;AM/PM", ("7;0;AM", "12;30;PM", "4;15;PM")),
        ("Pumpe vor Ort;Beton vor Ort", ("6:15;7:00", "11:45;12:30", "15:30;16:15")),
        ("Beginn", (420, 750, 975)),
        ("Start (min)", (420, 750, 975)),
        ("Minutes from midnight", (420, 750, 975)),
        ("Hora", (700, 1230, 1615)),
        ("Time", ("2026-06-09T07:00:00+02:00", "2026-06-09 12:30:00.000+0200", "2026-06-09T16:15+02")),
        ("Time", ("07:00:00-03:00", "2026-06-09 12:30 -03:00", "4:15 PM EDT")),
        ("Time", ("۰۷:۰۰", "１２：３０", "१६:१५")),
        ("Time", ("9/6 7:00", "9 Jun 12:30", "Tue Jun 9th 4:15 PM")),
        ("Ankunft Pumpe;Betonierbeginn", ("6:15;7:00", "11:45;12:30", "15:30;16:15")),
        ("Arrivée;Heure béton", ("6:15;7:00", "11:45;12:30", "15:30;16:15")),
        ("On site;Set up;Pour time", ("6:15;30;7:00", "11:45;30;12:30", "15:30;30;16:15")),
        ("Llegada bomba;Inicio de bombeo", ("6:15;7:00", "11:45;12:30", "15:30;16:15")),
        ("Bomba na obra;Hora do concreto", ("6:15;7:00", "11:45;12:30", "15:30;16:15")),
    ],
)
def test_ways_to_write_a_time(heading, times):
    assert sent(read(timed(heading, *times), dated_day())) == {"A": "07:00", "B": "12:30", "C": "16:15"}


@pytest.mark.parametrize(
    ("times", "doubt"),
    [
        ((720, 840), "minutes from midnight"),
        (("11:00", "4:30"), "16:30 for the afternoon"),
        (("2026-06-09T07:00:00Z", "2026-06-09T08:00:00Z"), "UTC"),
    ],
)
def test_a_doubt_about_the_times_is_named(times, doubt):
    assert doubt in said(read(timed("Time", *times), dated_day()))


def test_a_title_can_say_afternoon():
    sheet = f"{HEADER}Morgen\nA,8,5,20,7:00\nNachmittag\nB,8,5,20,12:30\nC,8,5,20,4:15"
    assert sent(read(sheet, dated_day())) == {"A": "07:00", "B": "12:30", "C": "16:15"}


@pytest.mark.parametrize(
    ("headings", "today", "other"),
    [
        ("Date", "9-Jun", "10-Jun"),
        ("Date", "6/9", "6/10"),
        ("Fecha", "09/06", "10/06"),
        ("Datum", "09.06.", "10.06."),
        ("Datum", "09.06.26", "08.06.26"),
        ("Date", "mar. 9 juin", "mer. 10 juin"),
        ("Data", "9 de junho", "12 de junho"),
        ("Data", "09/jun", "10/jun"),
        ("Date", "20260609", "20260610"),
        ("Date", "46182", "46183"),
        ("Day", "Tue", "Wed"),
        ("Jour", "aujourd'hui", "demain"),
        ("When", "Today", "Tomorrow"),
        ("Day", "9", "10"),
        ("Date;Ship date", "2026-06-01;2026-06-09", "2026-06-09;2026-06-10"),
        ("Bestelldatum;Liefertermin", "01.06.2026;09.06.2026", "09.06.2026;10.06.2026"),
        ("Fecha pedido;Fecha suministro", "1/6/26;9/6/26", "9/6/26;10/6/26"),
        ("Data do pedido;Data da concretagem", "1/6/26;9/6/26", "9/6/26;10/6/26"),
        ("Commandé le;Pour le", "1/6/26;9/6/26", "9/6/26;10/6/26"),
        ("Date;Required", "1/6/26;9/6/26", "9/6/26;10/6/26"),
        ("Date", "9 June", "next week"),
    ],
)
def test_an_order_for_another_day_is_not_sent(headings, today, other):
    orders = read(with_column(headings, today, other, today), dated_day())
    assert sent(orders) == {"A": "07:00", "C": "09:00"} and "ow 3" in said(orders)


def test_date_cells_and_a_date_written_once():
    rows = [["Date", *HEADINGS], [datetime(2026, 6, 9), "A", 8, 5, 20, "7:00"], [None, "B", 8, 5, 20, "8:00"]]
    rows += [[date(2026, 6, 10), "C", 8, 5, 20, "7:00"], [None, "D", 8, 5, 20, "8:00"]]
    assert list(sent(read(xlsx(Orders=rows), dated_day()))) == ["A", "B"]
    assert list(sent(read(xlsx(Orders=rows), dated_day(), date=date(2026, 6, 10)))) == ["C", "D"]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Tuesday 9 June 2026", "Wednesday 10 June 2026"),
        ("", "TOMORROW"),
        ("Today's pours", "Tomorrow's pours"),
        ("Mardi 9 juin", "Mercredi 10 juin"),
        ("Dienstag, 09.06.", "Mittwoch, 10.06."),
        ("Heute", "Morgen"),
        ("Martes 9", "Miércoles 10"),
        ("Pedidos de hoy", "Pedidos para mañana"),
        ("Terça-feira", "Quarta-feira"),
        ("09/06/2026", "10/06/2026"),
        ("", "--- Orders for 6/10 ---"),
    ],
)
@pytest.mark.parametrize(
    "shape", ["{0}{1}\nA;8;5;20;7:00\n{2}\nB;8;5;20;8:00", "{1}\n{0}A;8;5;20;7:00\n{2}\n{0}B;8;5;20;8:00"]
)
def test_a_title_can_name_the_day(first, second, shape):
    orders = read(shape.format(HEADER.replace(",", ";"), first, second), dated_day())
    assert sent(orders) == {"A": "07:00"}
    (notice,) = orders.notices
    assert 'another day, 2026-06-10: "B"' in notice


def test_a_pour_past_midnight_stays_with_its_day():
    sheet = timed("Time;Date", "22:00;9/6/26", "01:30;10/6/26", "06:30;10/6/26")
    assert sent(read(sheet, dated_day())) == {"A": "22:00", "B": "25:30"}


def test_the_date_of_printing_is_no_orders_date():
    orders = read(f"Report of 8 June 2026\n{HEADER}A,8,5,20,7:00\nPrinted 8/6/2026", dated_day())
    assert sent(orders) == {"A": "07:00"} and "dated" not in said(orders)


@pytest.mark.parametrize(
    ("title", "is_other"),
    [
        ("Orders for 10 June 2026", True),
        ("Mittwoch, 10.06.", True),
        ("Wednesday", True),
        ("Tomorrow's pours", True),
        ("Hill and Dale Ready Mixed Concrete Limited, list of all deliveries for 10/06/2026", True),
        ("Orders for 9 June 2026", False),
        ("Orders 6/9/2026", False),
        ("Tuesday", False),
        ("Printed 8 June 2026", False),
        ("Report of 8 June 2026\nPours of 9 June", False),
    ],
)
def test_a_title_with_another_date_is_pointed_out(title, is_other):
    orders = read(f"{title}\n{HEADER}A,8,5,20,7:00", dated_day())
    assert sent(orders) == {"A": "07:00"}
    assert ("but the day is Tuesday 9 June 2026" in said(orders)) == is_other


@pytest.mark.parametrize(("name", "is_other"), [("Wed 10 June", True), ("9 June", False), ("Sheet1", False)])
def test_a_worksheets_name_counts_as_its_title(name, is_other):
    orders = read(xlsx(**{name: [HEADINGS, ["A", 8, 5, 20, "7:00"]]}), dated_day())
    assert bool(orders.other_date) == is_other


def test_a_range_is_no_time_zone():
    assert "is not a time" in faults(timed("Time", "7:30-08:00"))[0]
