"""Using During the day without a browser."""

import json

from rmcdp.ui.during_the_day.whiteboard.view import CLICKS


def columns(page):
    """What the whiteboard was given to draw, by the columns' titles."""
    board = next(part for part in page.get("bidi_component") if part.proto.component_name == "whiteboard")
    data = json.loads(board.proto.json or board.proto.mixed.json)
    return {column["title"]: column["groups"] for column in data["columns"]}


def rows(page, column=None):
    groups = (group for title, groups in columns(page).items() if column in (None, title) for group in groups)
    return [row for group in groups for row in group["rows"]]


def plan_of(page):
    return page.session_state["workspace"].current.accepted()[1]


def click(page, action):
    page.session_state[CLICKS] = [action]
    assert not page.run().exception


def press_on_board(page, label, about):
    """Presses a button such as "Loaded" for "truck 3"."""
    buttons = (button for row in rows(page) for button in row.get("buttons", ()))
    click(page, next(button for button in buttons if (button["label"], button["about"]) == (label, about))["action"])


def press(page, label):
    next(button for button in page.button if button.label.startswith(label)).click().run()
    assert not page.exception


def choose_task(page, task):
    return page.pills("live-task").set_value(task).run()


def open_forms(page, subject):
    """Clicks a truck by its number, or a plant or an order by its name, and gives the choice of events."""
    plants = [group["heading"] for group in columns(page)["Next loads"]]
    kind = "truck" if isinstance(subject, int) else "plant" if subject in plants else "order"
    click(page, {"subject": [kind, subject]})
    return next((pills for pills in page.pills if pills.label == "What happened?"), None)


def record(page, event, subject, *typed):
    """Fills in the event's boxes in turn. None leaves a box as it is."""
    open_forms(page, subject).set_value(event).run()
    boxes = [box for box in page.text_input if box.key.startswith("live-event")]
    for box, text in zip(boxes, typed, strict=False):
        if text is not None:
            box.set_value(text)
    press(page, "Record")
