import datetime
from contextlib import closing

from playwright.sync_api import expect

from rmcdp import solve
from tests.browser.driver import Dashboard, serve
from tests.yards import make_yard, order


def test_a_password_a_link_and_a_download_from_setting_to_withdrawing(browser, data_dir):
    day = make_yard(order("Mill Lane"), date=datetime.date.today().isoformat())
    with (
        serve(data_dir) as server,
        closing(Dashboard(server, browser)) as office,
        closing(Dashboard(server, browser)) as phone,
    ):
        page = office.open("/set-up", day, solve(day, "booked"))
        office.show_tab("Other screens")
        for label in ("Password", "The same again"):
            page.get_by_label(label, exact=True).fill("wet concrete")
        page.get_by_role("button", name="Set the password").click()
        page.get_by_label("Office password").fill("wet concrete")
        page.get_by_role("button", name="Log in").click()
        expect(page).to_have_title("Set-up · rmcdp")
        office.settle()
        office.show_tab("Other screens")
        page.get_by_role("button", name="Make a link").first.click()
        link = page.get_by_role("link", name="Open").get_attribute("href")

        phone.page.clock.install()
        phone.page.goto(link)
        expect(phone.page.get_by_role("heading", name="North")).to_be_visible()
        phone.context.set_offline(True)
        phone.page.clock.fast_forward(60_000)
        expect(phone.page.get_by_text("No answer from the office")).to_be_visible()
        phone.context.set_offline(False)
        page.get_by_role("button", name="Withdraw").click()
        page.get_by_role("button", name="Withdraw the link").click()
        expect(page.get_by_role("button", name="Make a link")).to_have_count(2)
        phone.page.clock.fast_forward(10_000)
        expect(phone.page.get_by_role("heading", name="This link does not work")).to_be_visible()
        expect(phone.page.get_by_text("No answer from the office")).to_be_hidden()

        office.go("Orders")
        office.show_tab("Saved days and samples")
        page.get_by_text("Back up or restore everything").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="Download a backup").click()
        statuses = [tab.context.request.get(download.value.url).status for tab in (office, phone)]
        assert statuses == [200, 401]

        office.go("Set-up")
        office.show_tab("Other screens")
        page.get_by_role("button", name="Log out").click()
        expect(page.get_by_label("Office password")).to_be_visible()
        assert "Traceback" not in server.log() and office.outside_requests == phone.outside_requests == []
