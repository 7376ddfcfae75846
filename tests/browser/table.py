"""Using Streamlit's table editor, which is drawn on a canvas."""

from playwright.sync_api import expect

HEADER_PIXELS = 35
ROW_PIXELS = 33


class Table:
    def __init__(self, dashboard, name="orders-table"):
        self.dashboard = dashboard
        self.page = dashboard.page
        self.root = self.page.locator(f".st-key-{name}")

    def cell(self, row, column):
        """The cell as a screen reader gets it. Column 0 of the grid holds the tick boxes."""
        return self.root.get_by_test_id(f"glide-cell-{column + 1}-{row}")

    def _click(self, row, x):
        position = {"x": x, "y": HEADER_PIXELS + (row + 0.5) * ROW_PIXELS}
        surface = self.root.locator(".dvn-scroller")
        # As with a hand on a mouse, the table gets to notice the pointer before the click.
        surface.hover(position=position)
        surface.click(position=position, delay=30)

    def select(self, row, column):
        expect(self.cell(row, 0)).to_be_attached()
        if self.cell(row, 0).get_attribute("aria-selected") == "true":
            self.cell(row, 0).focus()
        else:
            self._click(row, 70)
        expect(self.cell(row, 0)).to_be_focused()
        for step in range(1, column + 1):
            self.page.keyboard.press("ArrowRight")
            expect(self.cell(row, step)).to_be_focused()

    def begin_typing(self, row, column, text):
        self.select(row, column)
        self.page.keyboard.press("Enter")
        self.page.locator(".gdg-input").fill(text)

    def type(self, row, column, text):
        self.begin_typing(row, column, text)
        self.page.keyboard.press("Enter")
        expect(self.cell(row, column)).to_have_text(text)
        self.dashboard.settle()

    def choose(self, row, column, option):
        self.select(row, column)
        self.page.keyboard.press("Enter")
        self.page.get_by_role("option", name=option).click()
        self.dashboard.settle()

    def paste(self, row, lines):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", "\n".join(map("\t".join, lines)))
        self.select(row, 0)
        self.page.keyboard.press("ControlOrMeta+v")
        self.dashboard.settle()

    def delete(self, row):
        self._click(row, 15)
        self.root.get_by_role("button", name="Delete row(s)").click()
        self.dashboard.settle()
