"""Send call-in on the Plan page, and calling in a further driver during the day."""

from rmcdp.session.workspace import Workspace
from rmcdp.store.disk import data_dir
from rmcdp.store.folder import Folder
from tests.dashboard import open_page
from tests.dispatch.test_call_in import planned, rush_order, starts


def saved():
    return Workspace(Folder(data_dir()), None).current


def test_the_call_in_is_sent_changed_and_taken_back_with_the_same_plan_in_force():
    day, plan = planned()
    page = open_page("plan", day, plan)
    page.button("send-call-in").click().run()
    sent_day, sent = saved().accepted()
    assert starts(sent_day) == {1: "07:45"} and sent.loads == plan.loads and saved().last_step.label == "call-in sent"
    next(box for box in page.number_input if box.label == "Notice (min)").set_value(90).run()
    assert saved().accepted()[0].call_in.notice_minutes == 90
    page.button("take-back-call-in").click().run()
    freed_day, freed = saved().accepted()
    assert freed_day.call_in is None and freed.loads == plan.loads and not page.exception


def test_a_driver_at_home_is_listed_until_called_and_again_after_undo():
    page = open_page("during_the_day", *rush_order())
    assert any("09" in text.value and "Call in" in text.value for text in page.markdown)
    page.button("live-called-2").click().run()
    assert starts(saved().accepted()[0]) == {1: "07:45", 2: "09:30"}
    assert "live-called-2" not in [button.key for button in page.button]
    page.button("live-undo").click().run()
    assert starts(saved().accepted()[0]) == {1: "07:45"} and page.button("live-called-2")
