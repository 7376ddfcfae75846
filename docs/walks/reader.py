"""Somebody who follows the guide: a browser tab, with the guide's verbs."""

import datetime
import io
import re
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Locator, expect

from tests.browser.driver import Dashboard, Server

_TODAY = datetime.date.today()
MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY = (
    _TODAY + datetime.timedelta(7 - _TODAY.weekday() + ahead) for ahead in range(5)
)
"""Of next week, so that no day follows the clock."""
_STILL_WORKING = re.compile("Solving again|Trying small changes|working it out|Looking (for|at)|best so far")
_NO_TOASTS = '[data-testid="stToastContainer"], [data-testid="stElementToolbar"] { display: none !important; }'


class Reader(Dashboard):
    def __init__(self, server: Server, browser: Browser, pictures: Path) -> None:
        super().__init__(server, browser)
        self.pictures = pictures

    def press(self, label: str | re.Pattern[str]) -> None:
        self.page.get_by_role("button", name=label).first.click()
        self.settle()

    def pick(self, label: str) -> None:
        """Click one of a row of choices."""
        self.page.get_by_test_id("stButtonGroup").locator("button").filter(has_text=label).first.click()
        self.settle()

    def choose(self, box: str, option: str) -> None:
        self.page.get_by_role("combobox", name=box).click()
        self.page.get_by_role("option", name=option).click()
        self.settle()

    def fill(self, texts: dict[str, str]) -> None:
        """Type into the boxes with these labels, and press Enter in the last."""
        for label, text in texts.items():
            self.page.get_by_role("textbox", name=label).first.fill(text)
        self.page.keyboard.press("Enter")
        self.settle()

    def type_date(self, label: str, date: datetime.date) -> None:
        self.page.get_by_role("spinbutton", name=f"year, {label}").click()
        self.page.keyboard.type(f"{date:%Y%m%d}", delay=30)
        self.page.keyboard.press("Escape")
        self.page.keyboard.press("Tab")
        self.settle()

    def download(self, label: str) -> bytes:
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=label).first.click()
        return Path(started.value.path()).read_bytes()

    def wait_for_plan(self) -> None:
        """Wait for the search's plan and its advice. On a new computer, a simpler plan comes first."""
        expect(self.page.get_by_role("button", name="Print all")).to_be_attached()
        if self.page.get_by_text("This is a first plan").count():
            expect(self.page.get_by_text("The search is ready")).to_be_visible()
            self.press("Solve again")
        self.wait_for_advice()

    def wait_for_advice(self) -> None:
        # Advice may bring a better plan, which gets advice of its own.
        for _ in range(2):
            self.page.wait_for_timeout(1500)
            expect(self.page.get_by_text(_STILL_WORKING)).to_have_count(0)
            expect(self.page.get_by_test_id("stProgress")).to_have_count(0)
            self.settle()

    def read(self, what: str, part: Locator | None = None, characters: int = 900) -> None:
        """Print what the page says, for checking the guide's figures."""
        text = (part or self.page.get_by_test_id("stMain")).inner_text()
        print(f"{what}: {' | '.join(filter(None, text.splitlines()))[:characters]}\n", flush=True)

    def picture(self, name: str, height: int = 768) -> None:
        """Save the top of the page."""
        self.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
        self.page.evaluate("document.activeElement.blur()")
        self.page.mouse.move(0, 0)
        self.page.wait_for_timeout(500)
        clip = {"x": 0, "y": 0, "width": self.page.viewport_size["width"], "height": height}
        self.save(name, self.page.screenshot(clip=clip, style=_NO_TOASTS))

    def save(self, name: str, screenshot: bytes) -> None:
        # A palette makes the file about a third as large.
        image = Image.open(io.BytesIO(screenshot)).convert("RGB")
        image.quantize(256, Image.Quantize.MAXCOVERAGE).save(self.pictures / f"{name}.png", optimize=True)
