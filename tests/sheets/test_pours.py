"""From rows to pours: charges, repeats, the order's details, mixes in turn and pumps."""

import pytest

from rmcdp.dayfile.validate import edited
from rmcdp.sheets.columns.memory import recalled, with_remembered
from rmcdp.sheets.orders.order_row import Choices
from tests.sheets.reading import HEADER, layout_of, plant_day, read, said, sent, with_column
from tests.sheets.test_exports import sheet, volumes


def of_sites(orders, field):
    assert not orders.faults
    return [getattr(site, field) for site in orders.sites]


@pytest.mark.parametrize(
    ("heading", "concrete", "charges"),
    [
        ("Product", "C30/37 S3", ("Pumping", "Fuel surcharge")),
        ("Item", "4000 PSI AE", ("Concrete pumping", "ENV-FEE")),
        ("Description", "Pump mix 32 MPa", ("Line pump", "Fibres")),
        ("Product code", "40A57", ("PUMP", "Winter heat")),
        ("Désignation", "BPS C25/30 XC1", ("Pompage", "Éco-contribution")),
        ("Artikel", "Pumpbeton C25/30", ("Betonpumpe 36 m", "Mautzuschlag")),
        ("Concepto", "HA-25/B/20", ("Bombeo de hormigón", "Recargo combustible")),
        ("Produto", "Concreto fck 30", ("Taxa de bombeamento", "Frete")),
        ("Leistung", "Beton C25/30", ("Pumpen", "Maut")),
        ("Vara", "C30/37", ("Pumpning", "Miljöavgift")),
    ],
)
def test_charges_by_the_cubic_metre_are_no_concrete(heading, concrete, charges):
    rows = [f"310;A;7:00;{product};24" for product in (charges[0], concrete, charges[1])]
    orders = read(sheet(f"Order no;Site;Time;{heading};Qty", *rows, f"311;B;9:30;{concrete};6"))
    assert volumes(orders) == {"A": 24, "B": 6} and f'"{heading}"' in said(orders)


def test_charges_in_other_units_or_on_lines_of_their_own():
    rows = ("A;7:00;C30/37;8;m3", "A;7:00;Saturday;1;ea", "A;7:00;Mystery;40;kg", ";;Pumping;8;m3")
    assert volumes(read(sheet("Site;Time;Product;Qty;Unit", *rows))) == {"A": 8}


@pytest.mark.parametrize(
    "rows",
    [
        ("A;7:00;X1;24", "A;7:00;Q7;24"),
        ("A;7:00;C25/30;24", "B;8:00;Pumping;24"),
        ("A;7:00;C25/30;24", "A;7:00;Winter concrete;24"),
        ("A;7:00;C25/30;24", "A;7:00;Slow unloading;20"),
    ],
)
def test_what_may_be_a_charge_is_planned_and_pointed_out(rows):
    orders = read(sheet("Site;Time;Product;Qty", *rows))
    assert len(orders.sites) == 2 and "charge" in said(orders)


def test_two_mixes_of_one_volume_are_both_concrete():
    orders = read(sheet("Site;Time;Mix;Qty", "A;7:00;C25/30;6", "A;7:00;Screed;6", "A;7:00;Fibre mix;6"))
    assert of_sites(orders, "demand") == [6, 6, 6]


@pytest.mark.parametrize("heading", ["Ticket", "N° BL", "Lieferschein", "Albarán", "Nota fiscal", "Truck"])
def test_a_ticket_that_is_listed_twice_counts_once(heading):
    orders = read(sheet(f"{heading};Site;Time;Qty", "41;A;7:00;8", "42;A;7:20;8", "43;B;9:30;6", "42;A;7:20;8"))
    assert volumes(orders) == {"A": 16, "B": 6} and "5" in said(orders)


def test_a_truck_that_goes_twice_counts_twice():
    assert volumes(read(sheet("Truck;Site;Time;Qty", "3;A;7:00;8", "5;A;7:00;8", "3;A;7:00;8"))) == {"A": 24}


def test_a_ticket_with_two_volumes_is_pointed_out_and_a_copied_order_counts_once():
    assert "different volumes" in said(read(sheet("Ticket;Site;Time;Qty", "41;A;7:00;8", "41;A;7:00;6")))
    assert volumes(read(sheet("Order no;Site;Time;Qty", "51;A;7:00;30", "51;A;7:00;30"))) == {"A": 30}


@pytest.mark.parametrize(
    ("heading", "slab", "columns"),
    [
        ("Strength", "25", "45"),
        ("Classe de résistance", "C25/30", "C45/55"),
        ("Rezept-Nr.", "1041", "2207"),
        ("Resistencia", "250", "350"),
        ("FCK", "25", "45"),
        ("Spec", "3000 psi", "5000 psi"),
        ("Element", "Slab", "Columns"),
    ],
)
def test_tickets_of_two_mixes_are_two_orders(heading, slab, columns):
    rows = (f"1;A;{slab};7:00;8", f"2;A;{slab};7:20;8", f"3;A;{columns};7:40;5")
    assert of_sites(read(sheet(f"Ticket;Site;{heading};Time;Qty", *rows)), "demand") == [16, 5]


def test_tickets_that_differ_in_an_unknown_column_are_pointed_out():
    orders = read(sheet("Ticket;Site;Kwal;Time;Qty", "1;A;p;7:00;8", "2;A;p;7:20;8", "3;A;q;7:40;5"))
    assert 'They differ in "Kwal"' in said(orders) and not orders.fills


@pytest.mark.parametrize(
    "headings",
    [
        "Job no.;Customer;Site;Contact;Mix",
        "N° commande;Client;Chantier;Tél.;Formule",
        "Auftragsnr.;Kunde;Baustelle;Telefon;Betonsorte",
        "Nº pedido;Cliente;Obra;Teléfono;Tipo de hormigón",
        "Pedido;Cliente;Obra;Celular;Traço",
    ],
)
def test_an_orders_details_reach_their_fields(headings):
    orders = read(sheet(f"{headings};Qty;Time", "0310;Holt;Mill;0113 496 0000;C25/30;30+;7:00", "311;-;Mill;;;6;13:00"))
    first, second = orders.sites
    assert (first.reference, first.customer, first.phone, first.mix) == ("0310", "Holt", "0113 496 0000", "C25/30")
    assert (first.demand, first.plus, second.name, second.customer, orders.notices) == (30, True, "Mill (2)", None, ())


def test_an_order_number_loses_the_point_that_a_program_gave_it():
    assert of_sites(read(with_column("Order no", "310.0", "310.1")), "reference") == ["310", "310.1"]


def test_columns_that_an_earlier_release_could_not_use_are_used_now():
    layout = layout_of(with_column("Mix;Order no;Will call", "C25;51;"))
    fields = {"site": "name", "qty": "demand", "km": "distance", "unload": "unload_minutes", "time": "requested"}
    old = [{"columns": fields | {"mix": None, "order no": "order_number", "will call": "on_hold"}, "statuses": {}}]
    assert [one.field for one in recalled(layout, old)[0].columns[5:]] == ["mix", "reference", "will_call"]
    chosen = with_remembered(layout.corrected({5: None}), Choices(), old)
    assert recalled(layout, chosen)[0].columns[5].field is None


def test_a_column_that_was_empty_last_time_is_not_remembered_as_unused():
    memory = with_remembered(layout_of(with_column("Revised qty;Removal code", ";")), Choices(in_turn=False), None)
    layout, choices = recalled(layout_of(with_column("Revised qty;Removal code", "12;", ";04")), memory)
    assert ([one.field for one in layout.columns[5:]], choices.in_turn) == (["new_demand", "on_hold"], False)


def test_a_mix_takes_the_plants_spelling():
    day = plant_day().as_format_2()
    day = edited(day, plants=[day.plants[0].to_json() | {"mixes": ["C25/30"]}])
    assert of_sites(read(with_column("Mix", "c 25/30"), day), "mix") == ["C25/30"]


@pytest.mark.parametrize(
    ("row", "time"),
    [
        ("B,8,5,20,Will call,", "12:00"),
        ("B,8,5,20,W/C 2:30 PM,", "14:30"),
        ("B,8,5,20,,sur appel", "12:00"),
        ("B,8,5,20,9:00,Auf Abruf", "09:00"),
        ("B,8,5,20,9:00,a llamada", "09:00"),
    ],
)
def test_will_call_as_a_time_or_a_status(row, time):
    orders = read(f"{HEADER.strip()},Status\nA,8,5,20,7:00,\n{row}")
    assert [(site.will_call, site.on_hold, site.requested) for site in orders.sites[1:]] == [(True, False, time)]
    assert list(sent(orders)) == ["A"]


@pytest.mark.parametrize("status", ["Will call - cancelled", "W/C, credit hold"])
def test_a_will_call_that_is_stopped_too_is_on_hold(status):
    assert [(site.will_call, site.on_hold) for site in read(with_column("Status", status)).sites] == [(False, True)]


MIXES = sheet("Site;Time;Mix;Qty", "A;7:00;C30/37;30", "B;7:00;C25/30;8", "A;7:00;Grout;1", "A;7:00;C45/55;5")


def test_mixes_for_one_site_and_time_are_offered_as_one_pour():
    orders = read(MIXES)
    assert (of_sites(orders, "follows"), orders.mixes_at_once) == (["A (2)", None, None, "A"], 1)
    assert '"Grout", then "C30/37", then "C45/55"' in said(orders)
    declined = read(MIXES, in_turn=False)
    assert of_sites(declined, "follows") == [None] * 4 and "at once" in said(declined)


@pytest.mark.parametrize("follows", ["A", "a", "51", "grout"])
def test_an_order_follows_a_name_a_number_or_a_mix_and_needs_no_time(follows):
    rows = ("50;A;6:00;C25;8;", "51;A;9:00;Grout;1;", f"52;A;;C30/37;30;{follows}")
    assert of_sites(read(sheet("Order no;Site;Time;Mix;Qty;Follows", *rows)), "follows") == [None, None, "A (2)"]


def test_following_no_order_is_pointed_out():
    orders = read(with_column("Follows", "", "Nobody"))
    assert of_sites(orders, "follows") == [None, None] and '"Nobody" is no order of this day' in said(orders)
    assert "Nobody" in read(sheet("Site;Time;Qty;Follows", "A;;8;Nobody")).faults[0].message


def with_pumps(*names):
    return edited(plant_day().as_format_2(), pumps=[{"name": name} for name in names])


def test_the_days_pumps_are_recognised():
    orders = read(with_column("Pump", "boom36", "1", "yes", "no", "Pump 1, Boom 36"), with_pumps("Boom 36", "Pump 1"))
    both = ("Boom 36", "Pump 1")
    assert (of_sites(orders, "pumps"), orders.notices) == ([both[:1], both[1:], both, (), both[::-1]], ())


@pytest.mark.parametrize("day", [plant_day(), with_pumps("Boom 36")])
def test_an_unknown_pump_is_kept_in_the_note_and_named(day):
    orders = read(with_column("Pump;Notes", "Line 2;Gate B", "Chute;"), day)
    assert of_sites(orders, "note") == ["Gate B; Pump: Line 2", "Pump: Chute"] and of_sites(orders, "pumps") == [(), ()]
    (notice,) = orders.notices
    assert 'no pump "Line 2"' in notice and '"A" (row 2)' in notice


def test_a_pours_pump_goes_on_its_first_order():
    rows = ("A;7:00;Grout;1;", "A;7:00;C30/37;30;Boom 36")
    assert of_sites(read(sheet("Site;Time;Mix;Qty;Pump", *rows), with_pumps("Boom 36")), "pumps") == [("Boom 36",), ()]
