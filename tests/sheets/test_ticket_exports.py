"""Reading a batch computer's export."""

import datetime
import io

import pytest
from openpyxl import Workbook

from rmcdp import InputError
from rmcdp.dispatch.observed import STAMPS
from rmcdp.model.clock import clock
from rmcdp.sheets.tickets.columns import is_ticket_export
from rmcdp.sheets.tickets.reading import open_export, read_tickets
from tests.days import sample

DAY = sample("three-plants").model_copy(update={"date": "2027-03-04"})
TIMES = "07:00,07:06,07:25,07:30,07:45,08:10"
HEADINGS = "Ticket,Order,Truck,Qty,Load,ToJob,OnJob,Unload,EndUnload,AtPlant"


def read(text, day=DAY):
    return read_tickets(open_export(text if isinstance(text, bytes) else text.encode(), "tickets.csv"), day)


def stamps(ticket):
    return ",".join(clock(ticket.stamps[name]) if name in ticket.stamps else "" for name in STAMPS)


@pytest.mark.parametrize(
    "headings",
    [
        "TicketCode,OrderCode,TruckCode,PlantCode,Qty,LoadTime,ToJobTime,OnJobTime,UnloadTime,EndUnload,AtPlantTime",
        "ticket_id,order_no,truck_number,plant,load_size,load_time,to_job_time,on_job_time,begin_unload_time,"
        "end_unload_time,at_plant_time",
        "TICKETNO,ORDERNO,VEHICLE,SHIPPLANT,DELVQTY,BATCHTIME,LEFTPLANT,ARRIVEJOB,STARTPOUR,FINISHPOUR,INPLANT",
        "Ticket #,Order #,Truck #,Plant,Volume (m³),Loading,Left plant,On site,Unloading began,Unloading ended,Back",
        "Albarán,Nº pedido,Camión,Planta,m3,Inicio carga,Salida planta,Llegada obra,Inicio descarga,Fin descarga,"
        "Llegada a planta",
        "N° BL,Commande,Toupie,Centrale,Quantité,Heure de chargement,Départ centrale,Arrivée chantier,Début vidange,"
        "Fin de déchargement,Retour centrale",
        "Lieferschein-Nr.,Auftragsnummer,Fahrzeug,Werk,Menge,Beladezeit,Abfahrt Werk,Ankunft Baustelle,Entladebeginn,"
        "Entladeende,Ankunft Werk",
        "Nota fiscal,Pedido,Caminhão,Usina,Volume,Início da carga,Saída da usina,Chegada na obra,Início da descarga,"
        "Fim da descarga,Retorno à usina",
    ],
)
def test_the_headings_of_five_languages(headings):
    text = f"{headings}\n1042,0730,5,eastgate,7.5,{TIMES}\n"
    (ticket,) = read(text).tickets
    assert (ticket.number, ticket.order, ticket.truck, ticket.plant) == ("1042", "0730", "5", "Eastgate")
    assert (ticket.volume, stamps(ticket)) == (7.5, TIMES)
    assert is_ticket_export(open_export(text.encode(), "t").layout.table)


def test_planned_times_and_ordered_volumes_are_not_read():
    text = "Job,Truck,Ordered Qty,Qty,Scheduled load time,ETA,Load time,Unload time\nMill,5,40,8,06:50,07:20,07:00,15\n"
    (ticket,) = read(text).tickets
    assert (ticket.site, ticket.volume, ticket.stamps) == ("Mill", 8, {"loading": 420})


def test_a_missing_column_is_named():
    with pytest.raises(InputError, match=r'no column for the truck\. Its columns are "Ticket", "Order", "Load"'):
        read("Ticket,Order,Load\n1,2,07:00\n")


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("23:40,23:46,00:05,00:10,00:25,00:50", "23:40,23:46,24:05,24:10,24:25,24:50"),
        ("12:40,12:46,1:05,1:10,1:25,1:50", "12:40,12:46,13:05,13:10,13:25,13:50"),
        ("07:00,07:06,00:00,NULL,1900-01-01 00:00:00,--:--", "07:00,07:06,,,,"),
        ("700,706,7:25 AM,07:29:40,7h45,", "07:00,07:06,07:25,07:30,07:45,"),
        ("2027-03-04T23:50:00,,2027-03-05T00:15:00,,,", "23:50,,24:15,,,"),
    ],
)
def test_times_as_exports_write_them(written, meant):
    export = read(f"{HEADINGS}\n1,2,3,8,{written}\n")
    assert stamps(export.tickets[0]) == meant and not export.notices


def test_a_stamp_that_cannot_be_true_is_left_out_and_named():
    export = read(f"{HEADINGS}\n1,2,3,8,07:00,07:06,06:25,07:30,soon,08:10\n2,2,4,8,{TIMES}\n")
    assert stamps(export.tickets[0]) == "07:00,07:06,,07:30,,08:10"
    assert '"soon" under "EndUnload"' in export.notices[0] and "on site at 06:25" in export.notices[1]


def test_a_load_whose_volume_cannot_be_read_has_left_all_the_same_and_a_credit_is_void():
    export = read(f"{HEADINGS}\n1,2,3,#REF!,{TIMES}\n2,2,4,8,{TIMES}\n2,2,4,-8,{TIMES}\n")
    assert [(ticket.volume, ticket.fault, ticket.void) for ticket in export.tickets] == [
        (None, "", False),
        (0, "", True),
    ]
    assert "taken as a full load" in export.notices[0]


def test_a_past_export_gives_each_day_its_tickets():
    rows = [("03/05/2027", ""), ("03/04/2027", ""), ("03/04/2027", "Void"), ("03/08/2027", "Not cancelled")]
    lines = (f"{number},{date},2,3,07:00,{status}\n" for number, (date, status) in enumerate(rows))
    export = read("Ticket,Date,Order,Truck,Load,Status\n" + "".join(lines), sample("three-plants"))
    found = {date.isoformat(): [ticket.number for ticket in tickets] for date, tickets in export.by_date().items()}
    assert found == {"2027-03-04": ["1"], "2027-03-05": ["0"], "2027-03-08": ["3"]}


@pytest.mark.parametrize("written", ["04/03/2027", "03/04/2027", "4 Mar"])
def test_a_date_that_reads_both_ways_is_the_days(written):
    assert read(f"Date,Order,Truck,Load\n{written},2,3,07:00\n").tickets[0].date == datetime.date(2027, 3, 4)


def test_the_rows_of_one_ticket_are_joined():
    text = (
        "Ticket,Order,Truck,Product,Qty,UOM,Load,OnJob\n7,2,3,Fuel fee,1,EA,07:00,\n7,2,3,C30,10,CY,07:00,\n"
        "7,2,3,Retarder,20,L,07:00,07:25\n7,2,4,C30,10,CY,07:10,\nTotal,,,,41,,,\n"
    )
    first, double = read(text).tickets
    assert (first.mix, first.volume, stamps(first)) == ("C30", 7.65, "07:00,,07:25,,,")
    assert double.fault == "Row 2 has the same number for another load."


@pytest.mark.parametrize("times", [TIMES, "1:00 PM,1:06 PM,1:25 PM,1:30 PM,1:45 PM,2:10 PM"])
def test_a_file_cut_anywhere_gives_no_wrong_figure(times):
    text = f"{HEADINGS}\n11,20,12,10,{times}\n12,20,13,10.5,{times}"
    whole = read(text).tickets
    assert len(whole) == 2
    for end in range(len(HEADINGS), len(text)):
        for ticket, true in zip(read(text[:end]).tickets, whole, strict=False):
            assert (ticket.truck, ticket.volume) == (true.truck, true.volume)
            assert ticket.stamps.items() <= true.stamps.items(), text[:end]


def test_a_workbook_with_a_title_and_real_times():
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    sheet.append(["Tickets of 4 March 2027"])
    sheet.append(["Ticket", "Job", "Truck", "Qty", "Load time", "On job"])
    sheet.append([1042, "Mill", 5, 7.5, datetime.time(7), datetime.time(7, 25)])
    book.save(content := io.BytesIO())
    (ticket,) = read(content.getvalue()).tickets
    assert (ticket.number, ticket.date, stamps(ticket)) == ("1042", datetime.date(2027, 3, 4), "07:00,,07:25,,,")


@pytest.mark.parametrize(
    "text",
    [
        "Site,Qty,Time,Distance,Unload\nMill,24,07:00,12,15\n",
        "Ticket,Order,Truck,Job,Time,Qty,Unload\n4401,310,3,Mill,07:00,8,15\n",
        "Order,Job,Truck,Qty,Load time,On job\n310,Mill,3,24,06:30,07:00\n",
    ],
)
def test_an_order_sheet_is_no_ticket_export(text):
    assert not is_ticket_export(open_export(text.encode(), "t").layout.table)
