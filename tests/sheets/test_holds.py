"""An order that is cancelled, waiting or finished gets no truck, and the dispatcher is told."""

import io

import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.sheets.reading import (
    FIXTURES,
    HEADER,
    HEADINGS,
    faults,
    formatted_xlsx,
    ods,
    ods_row,
    read,
    said,
    sent,
    with_column,
    xlsx,
)

ROWS = [HEADINGS, *([name, 8, 5, 20, f"{hour}:00"] for hour, name in enumerate("ABC", 7))]


@pytest.mark.parametrize(
    ("heading", "going", "stopping"),
    [
        ("Order status", "Firm|Booked|OK|In progress", "W/C|Tentative|Not confirmed|CXL|Done|Ask Pat|Confirmed?"),
        ("État", "Confirmée|Validé|En cours|À livrer", "À confirmer|Non confirmé|Reportée|Livré|Sous réserve"),
        ("Auftragsstatus", "Bestätigt|bestaetigt|offen|disponiert", "auf Abruf|nicht bestätigt|Storno|erledigt|Regen"),
        ("Situación", "Confirmado|En firme|Programada", "Por confirmar|Pendiente|Anulada|Servido|Lluvia"),
        ("Estado do pedido", "Liberado|Agendada|Em andamento", "A confirmar|Adiado|Entregue|Bloqueado|Chuva"),
        ("Credit", "OK", "STOP"),
        ("Stage", "Confirmed|Scheduled", "Tentative|Completed|Rang twice"),
    ],
)
def test_only_a_status_that_says_so_is_sent(heading, going, stopping):
    going, stopping = going.split("|"), stopping.split("|")
    orders = read(with_column(heading, *going, "", *stopping))
    assert len(sent(orders)) == len(going) + 1
    assert [word for word in stopping if f'"{word}"' not in said(orders)] == []
    assert [word for word in going if f'"{word}"' in said(orders)] == []


def test_the_user_has_the_last_word_on_a_status():
    sheet = with_column("Status", "Q7", "q7", "Confirmed", "Cancelled")
    assert [(word.text, word.rows, word.action, word.understood) for word in read(sheet).statuses] == [
        ("Q7", 2, "hold", False),
        ("Confirmed", 1, "send", True),
        ("Cancelled", 1, "hold", True),
    ]
    orders = read(sheet, statuses={"q7": "send", "confirmed": "hold", "cancelled": "skip"})
    assert [(site.name, site.on_hold) for site in orders.sites] == [("A", False), ("B", False), ("C", True)]


@pytest.mark.parametrize(
    ("heading", "going", "stopping"),
    [
        ("Cancelled?", "", "x"),
        ("Cancelled", "", "12/03 by Pat"),
        ("Void", "FALSE", "TRUE"),
        ("W/C", "N", "Y"),
        ("Account on stop", "no", "yes"),
        ("Hold reason", "", "No PO"),
        ("Annulée", "Non", "Oui"),
        ("Blocage crédit", "N", "O"),
        ("Storniert", "nein", "ja"),
        ("Kreditsperre", "", "X"),
        ("Retenido por crédito", "No", "Sí"),
        ("Cancelado (S/N)", "N", "S"),
        ("Bloqueio financeiro", "Não", "Sim"),
        ("Delivered", "N", "Y"),
        ("Lieferfreigabe", "ja", "nein"),
        ("Confirmed", "Y", "N"),
        ("Bestätigt", "x", ""),
        ("Credit OK", "Yes", "No"),
        ("Crédito aprobado", "Sí", "No"),
        ("Notes", "hold the last truck", "CANCELLED - rain"),
        ("Bemerkung", "Pumpe", "auf Abruf"),
        ("Info", "C25", "annulé"),
    ],
)
def test_a_flag_or_a_remark_stops_an_order(heading, going, stopping):
    orders = read(with_column(heading, going, stopping))
    assert list(sent(orders)) == ["A"]
    (notice,) = orders.notices
    assert heading in notice and '"B" (row 3)' in notice


def test_a_flag_that_is_not_understood_is_pointed_out():
    orders = read(with_column("Impayé;Fibres", "N;O", "O;N"))
    assert len(sent(orders)) == 2 and '"Impayé"' in said(orders) and "Fibres" not in said(orders)


def test_a_cancellation_in_passing_is_pointed_out():
    orders = read(with_column("Notes", "", "may cancel if it rains"))
    assert list(sent(orders)) == ["A", "B"] and "Row 3" in said(orders)


@pytest.mark.parametrize("row", ["B (cancelled),8,5,20,8:00", "B,8,5,20,will call", "B,ANNULÉ,,,", "B,8,5,20,TBA"])
def test_a_status_typed_into_another_cell_stops_only_its_order(row):
    orders = read(f"{HEADER}A,8,5,20,7:00\n{row}\nC,8,5,20,9:00")
    assert list(sent(orders)) == ["A", "C"] and "ow 3" in said(orders)


@pytest.mark.parametrize(
    "title",
    [
        "WILL CALLS",
        "*** On hold - ring first ***",
        "Commandes à confirmer",
        "AUF ABRUF:",
        "Awaiting a word from site",
        "SUJEITO A CONFIRMAÇÃO",
        "Next week",
        "Pedidos anulados",
    ],
)
def test_a_title_holds_the_orders_under_it(title):
    orders = read(
        f"{HEADER}A,8,5,20,7:00\n{title}\nB,8,5,20,8:00\nask for Pat\nC,8,5,20,9:00\nFirm orders\nD,8,5,20,9:30"
    )
    assert list(sent(orders)) == ["A", "D"] and '"B", "C" (rows 4, 6)' in said(orders)


def test_an_unfinished_held_row_is_left_out_and_a_live_one_is_a_fault():
    rows = "A,8,5,20,7:00,\nB,0,5,20,8:00,{0}\nC,8,,,,{0}\nD,8,far,20,9:00,{0}"
    orders = read(f"{HEADER.strip()},Status\n{rows.format('Hold')}")
    assert [site.name for site in orders.sites] == ["A"] and said(orders).count("on hold and unfinished") == 3
    assert {fault[:5] for fault in faults(f"{HEADER.strip()},Status\n{rows.format('Firm')}")} == {
        "Row 3",
        "Row 4",
        "Row 5",
    }


def hide(sheet):
    sheet.row_dimensions[3].hidden = True


def collapse(sheet):
    sheet.row_dimensions.group(3, 3, hidden=True)


def strike(sheet):
    sheet["A3"].font = Font(strike=True)


def strike_the_letters(sheet):
    sheet["A3"] = CellRichText(TextBlock(InlineFont(strike=True), "B"))


@pytest.mark.parametrize(
    ("change", "reason"), [(hide, "hidden"), (collapse, "hidden"), (strike, "struck"), (strike_the_letters, "struck")]
)
def test_a_hidden_or_struck_row_is_not_sent(change, reason):
    orders = read(formatted_xlsx(ROWS, change))
    assert list(sent(orders)) == ["A", "C"] and reason in said(orders) and "row 3" in said(orders)


def marked_ods():
    merged = '<table:table-cell office:value-type="string" table:number-rows-spanned="2"><text:p>storniert</text:p>'
    return ods(
        ods_row(*HEADINGS, "Status")
        + ods_row(*ROWS[1])
        + ods_row(*ROWS[2], row='table:visibility="filter"')
        + ods_row(*ROWS[3], each='table:style-name="struck"')
        + ods_row("D", 8, 5, 20, "10:00", f"{merged}</table:table-cell>")
        + ods_row("E", 8, 5, 20, "11:00", "<table:covered-table-cell/>")
        + ods_row("F", 8, 5, 20, "12:00")
        + ods_row(
            '<table:table-cell table:number-columns-repeated="16384"/>', row='table:number-rows-repeated="1048000"'
        )
    )


@pytest.mark.parametrize("content", [marked_ods, (FIXTURES / "marked.xls").read_bytes], ids=["ods", "xls"])
def test_other_workbooks_hide_strike_and_merge_too(content):
    assert read(content()).notices == (
        'Left out, as hidden or filtered out in the sheet: "B" (row 3).',
        'Put on hold, as struck through: "C" (row 4).',
        'Put on hold, as the status is "storniert": "D", "E" (rows 5, 6).',
    )


def test_a_merged_cell_counts_for_each_of_its_rows():
    rows = [HEADINGS, ["A", 8, 5, 20, "7:00"], [None, 6, None, 15, "13:00"], ["Total", 14]]

    def merge(sheet):
        sheet.merge_cells("A2:A3")
        sheet.merge_cells("C2:C4")

    sites = read(formatted_xlsx(rows, merge)).sites
    assert [(site.name, site.demand, site.distance) for site in sites] == [
        ("A", 8, {"Plant": 5}),
        ("A (2)", 6, {"Plant": 5}),
    ]


def test_an_order_merged_over_two_rows_is_one_order():
    rows = [[*HEADINGS, "Mix"], [None] * 5 + ["code"], ["A", 8, 5, 20, "7:00", "C25"], [None] * 5 + ["fibres"]]

    def merge(sheet):
        for letter in "ABCDE":
            sheet.merge_cells(f"{letter}1:{letter}2")
            sheet.merge_cells(f"{letter}3:{letter}4")

    orders = read(formatted_xlsx(rows, merge))
    assert (sent(orders), orders.notices) == ({"A": "07:00"}, ())


def written_by_xlsxwriter(*value):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*HEADINGS, "Spacing"])
        sheet.write_row(1, 0, ROWS[1])
        sheet.write_formula("F2", "=D2+5", None, *value)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        lambda: xlsx(Orders=[[*HEADINGS, "Spacing"], [*ROWS[1], "=D2+5"]]),
        written_by_xlsxwriter,
        lambda: ods(ods_row(*HEADINGS, "Spacing") + ods_row(*ROWS[1], '<table:table-cell table:formula="of:=D2+5"/>')),
    ],
)
def test_a_formula_with_no_saved_value_is_named(content):
    (fault,) = faults(content())
    assert fault.startswith('Row 2, column "Spacing": "=D2+5" is a formula with no saved value')


def test_a_formula_with_a_saved_value_is_read():
    assert read(written_by_xlsxwriter(25)).sites[0].spacing_minutes == 25


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("State;Paid;Pump", "TX;Y;TBC", "OK;N;yes"),
        ("Estado;Cidade;Pagamento", "SP;Santos;Pendente", "RJ;Niterói;Concluído"),
        (
            "Statut;Date de commande;Date de livraison",
            "Confirmé;02/06/2026;09/06/2026",
            "Confirmée;05/06/2026;09/06/2026",
        ),
        ("Storniert;Werk;Sorte;Preis", "nein;Nord;C25/30;142,50", "nein;Nord;C30/37;150,00"),
        ("Order no;Truck;Slump;Loads;Mix", "51;T3;100;1;TBC", "52;T3;80;1;C25"),
        ("Plant;Payment status;Notes", "Boom pump;On hold;stop at the gate", "Crane;Completed;road closed"),
        ("Class;Cone;Fecha de alta", "A;10;01/06/2026", "A;12;03/06/2026"),
    ],
)
def test_a_sound_sheet_gets_no_notice(headings, first, second):
    orders = read(with_column(headings, first, second))
    assert (sent(orders), orders.notices) == ({"A": "07:00", "B": "08:00"}, ())
