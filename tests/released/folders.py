"""Looking at a data folder that a release wrote."""

from rmcdp import check, parse_day


def assert_stands(current, state):
    """The open day has this stored day and plan, load for load."""
    day, plan = current.accepted()
    assert (day.as_written(), check(day, plan), current.warnings) == (parse_day(state["day"]), [], [])
    for load, was in zip(plan.loads, state["plan"]["loads"], strict=True):
        assert load.to_json().items() >= was.items()
    assert (plan.cost, len(plan.warnings)) == (state["plan"]["cost"], len(state["plan"]["warnings"]))


def shown(page):
    assert not page.exception
    tables = [own.proto.body for own in page.get("html")]
    return " ".join([*(own.value for own in (*page.markdown, *page.warning)), *tables]).replace("\\", "")


def button(page, label):
    return next(own for own in page.button if own.label.startswith(label))
