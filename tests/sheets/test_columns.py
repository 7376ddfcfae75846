"""A guess at a column is held against its cells."""

import pytest

from tests.sheets.reading import HEADER, read, said, sites, with_column


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Rate", "142.50", "138.00"),
        ("Rate", "$45", "$52"),
        ("Rate", "145", "160"),
        ("Rate;Value", "62;496", "58;464"),
        ("Taxa;Total", "45,5;364", "38;304"),
        ("Tasa", "95,00", "88,00"),
    ],
)
def test_a_price_is_no_pour_rate(headings, first, second):
    orders = read(with_column(headings, first, second))
    assert [site.spacing_minutes for site in orders.sites] == [None, None] and "looks like a price" in said(orders)


@pytest.mark.parametrize("heading", ["Rate", "Pour rate", "Débit"])
def test_a_pour_rate_is_no_price(heading):
    assert [site["spacing_minutes"] for site in sites(with_column(heading, 20, 24))] == [30, 25]


@pytest.mark.parametrize(
    "headings",
    [
        "Cust;Qnty;Dist;Trvl;Unld Tm;Spcg;Req Tm",
        "Job;Yds ord;Mi;Trav min;Unl;Intvl;Sched",
        "Chant.;Qté;Dist.;Tps traj.;Tps déch.;Interv.;Hre",
        "Baust.;Mge;Entf.;Fahrz.;Entl.;Abst.;Uhrz.",
        "Obra;Cant.;Dist.;T. viaje;T. desc.;Frec.;Hora",
        "Obra;Qtd;Dist;Tmp viag;Desc (min);Interv;Hr",
    ],
)
def test_shortened_headings_are_understood(headings):
    (site,) = read(f"{headings}\nA;24;12;35;10;20;7:00", unload=30).sites
    assert (site.name, site.travel_minutes, site.unload_minutes, site.spacing_minutes) == ("A", {"Plant": 35}, 10, 20)


@pytest.mark.parametrize("heading", ["Xyz", "Unload allowance"])
def test_a_likely_column_is_named_when_a_default_takes_its_place(heading):
    assert f'"{heading}"' in said(read(f"Site,Qty,km,Time,{heading},Slump\nA,8,5,7:00,12,100", unload=30))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Setting", "Urban"), ("Prise", "normale"), ("Speed", "slow"), ("Prioridad", "B"), ("Space", "tight")],
)
def test_a_column_of_words_is_not_taken_for_figures(heading, cell):
    orders = read(with_column(heading, cell))
    assert len(orders.sites) == 1 and f'"{heading}" holds no figures' in said(orders) and "columns" in orders.topics


def test_a_column_that_is_wrong_throughout_may_be_overruled():
    orders = read(with_column("Setting", 2, 3))
    assert orders.faults and "columns" in orders.topics


@pytest.mark.parametrize(
    "cell", ["30+", "30 +", "30 plus", "30+ bal", "30 m³ +", "30+Rest", "30 y ajuste", "~30", "ca. 30", "+/- 30", "٣٠+"]
)
def test_a_volume_may_be_open_ended(cell):
    orders = read(f"{HEADER}A,{cell},5,20,7:00")
    (site,) = orders.sites
    is_rough = cell in ("~30", "ca. 30", "+/- 30")
    assert (site.demand, site.plus, "may differ" in said(orders)) == (30, not is_rough, is_rough)


@pytest.mark.parametrize(
    "headings",
    [
        "Job;Boom;Yards to pump;Miles;Pump rate;Mud time",
        "Baustelle;Mast;Pumpmenge;km;Pumpleistung;Beton ab",
        "Chantier;Flèche;Volume à pomper;km;Débit pompe;Début pompage",
        "Obra;Pluma;Volumen a bombear;km;Rendimiento bomba;Hora hormigón",
        "Obra;Lança;Volume bombeado;km;Vazão da bomba;Início da concretagem",
    ],
)
def test_a_pumping_contractors_sheet(headings):
    (site,) = read(f"{headings}\nA;36 m;24 m3;5;40 m3/h;7:00").sites
    assert (site.demand, site.unload_minutes, site.requested) == (24, 15, "07:00")


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("gbk", ["滨江花园2期", "城南污水厂"]),
        ("gbk", ["东1栋", "西2栋", "中3栋"]),
        ("gbk", ["大桥", "北楼"]),
        ("cp932", ["山田邸", "中央病院"]),
        ("cp932", ["さくら橋", "第2倉庫"]),
        ("cp932", ["ﾔﾏﾀﾞﾋﾞﾙ", "港"]),
        ("cp932", ["ビル工区", "マンション"]),
        ("cp1250", ["Żółć", "Łódź Gdańsk"]),
        ("cp1252", ["Bloc à pont", "A – B"]),
        ("cp950", ["信義區大樓", "台中港倉庫"]),
        ("cp949", ["강남 아파트", "부산 물류창고"]),
        ("cp1256", ["برج النخيل", "مدرسة الأمل"]),
        ("cp1251", ["МОСТ", "ШКОЛА", "Дом"]),
    ],
)
def test_a_few_names_show_their_script(encoding, names):
    orders = read((HEADER + "".join(f"{name},8,5,20,7:30\n" for name in names)).encode(encoding))
    assert [site.name for site in orders.sites] == names and "encoding" in orders.topics
