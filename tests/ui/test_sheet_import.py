from rmcdp.store.disk import data_dir
from tests.dashboard import open_page, save_day
from tests.days import make_day, site


def test_gaps_are_filled_from_the_day_and_then_from_the_site_book():
    earlier = [site(name, travel_minutes=33, unload_minutes=12) for name in ("Mill", "Quay")]
    save_day(data_dir(), make_day(*earlier, name="Yesterday", date="2026-06-01"))
    app = open_page("orders", make_day(site("Mill"), name="Today", date="2026-06-02"))
    app.text_area(key="sheet-text-0").set_value("Customer,Qty,Time\nmill,8,9:00\nQUAY,6,10:00").run()
    captions = "\n".join(caption.value for caption in app.caption).replace("\\", "")
    assert 'Travel filled from this day\'s orders: "mill"' in captions
    assert 'Travel filled from the site book: "QUAY"' in captions
    next(button for button in app.button if button.label == "Apply the changes").click().run()
    sites = app.session_state["workspace"].current.reading.day.sites
    assert [(one.demand, one.travel_minutes, one.unload_minutes) for one in sites] == [(8, 10, 15), (6, 33, 12)]
