from rmcdp.store.disk import data_dir
from tests.dashboard import open_page, save_day
from tests.days import make_day, site


def test_gaps_are_filled_from_the_day_and_then_from_the_site_book():
    earlier = [site(name, travel_minutes=33, unload_minutes=12) for name in ("Mill", "Quay")]
    save_day(data_dir(), make_day(*earlier, name="Yesterday", date="2026-06-01"))
    app = open_page("orders", make_day(site("Mill"), name="Today", date="2026-06-02"))
    app.text_area(key="sheet-text-0").set_value("Customer,Qty,Time\nmill,8,8:00\nQUAY,6,10:00").run()
    captions = "\n".join(caption.value for caption in app.caption).replace("\\", "")
    assert 'Travel filled from this day\'s orders: "mill"' in captions
    assert 'Travel filled from the site book: "QUAY"' in captions
    next(button for button in app.button if button.label == "Apply the changes").click().run()
    sites = app.session_state["workspace"].current.reading.day.as_written().sites
    assert [(one.demand, one.travel_minutes, one.unload_minutes) for one in sites] == [(8, 10, 15), (6, 33, 12)]


def pasted(text):
    app = open_page("orders", make_day(site("Mill Lane", demand=20), name="Today", date="2026-06-02"))
    app.text_area(key="sheet-text-0").set_value(text).run()
    stand_out = [button.label for button in app.button if button.proto.type == "primary" and "day's" in button.label]
    return [warning.value.replace("\\", "") for warning in app.warning], stand_out


def test_a_second_pour_is_pointed_out_and_adding_it_is_the_usual_way():
    (warning,), stand_out = pasted("Site,Qty,Time\nMill Lane,32,13:00")
    assert "Mill Lane: the day has 20 m³ at 08:00, and the sheet 32 m³ at 13:00." in warning
    assert stand_out == ["Add to the day's orders"]


def test_a_sheet_for_another_day_gets_a_warning_and_no_usual_way():
    (warning,), stand_out = pasted("Orders for 3 June 2026\nSite,Qty,Travel,Unload,Time\nQuay,32,9,15,13:00")
    assert 'titled "Orders for 3 June 2026", but the day is Tuesday 2 June 2026' in warning
    assert stand_out == []
