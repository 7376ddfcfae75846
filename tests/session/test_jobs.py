"""Which background work goes first, and when it ends."""

import threading
import time
from concurrent.futures import CancelledError

import pytest

from rmcdp.session import jobs, tab_jobs
from rmcdp.session.jobs import JobQueue, Priority
from rmcdp.session.tab_jobs import TabJobs

PATIENCE = 20
A_WHILE = 0.15


class Search:
    """Work that goes on until it is let finish or told to stop."""

    def __init__(self):
        self.began, self.gave_way = threading.Semaphore(0), threading.Semaphore(0)
        self.may_finish = threading.Event()

    def __call__(self, job):
        self.began.release()
        while not self.may_finish.wait(0.002):
            if job.should_stop():
                job.report("half")
                self.gave_way.release()
                return "half"
        return "whole"

    def begins(self, within=PATIENCE):
        return self.began.acquire(timeout=within)

    def stops(self, within=PATIENCE):
        return self.gave_way.acquire(timeout=within)


@pytest.fixture(autouse=True)
def no_quiet_time(monkeypatch):
    monkeypatch.setattr(jobs, "_QUIET_SECONDS", {})


@pytest.fixture
def queue():
    return JobQueue()


@pytest.fixture
def search():
    search = Search()
    yield search
    search.may_finish.set()


@pytest.fixture
def connected():
    connected = threading.Event()
    connected.set()
    return connected


@pytest.fixture
def tab(queue, connected):
    return TabJobs(connected.is_set, queue)


@pytest.mark.parametrize(
    ("urgent", "other"),
    [
        *((Priority.AWAITED, other) for other in (Priority.REFINING, Priority.ADVICE, Priority.UPKEEP)),
        (Priority.REFINING, Priority.ADVICE),
        (Priority.ADVICE, Priority.UPKEEP),
    ],
)
def test_a_job_gives_way_and_is_then_done_whole(queue, search, urgent, other):
    job = queue.start(search, other)
    assert search.begins()
    with queue.running(urgent):
        assert search.stops() and not search.begins(A_WHILE)
        assert not job.done() and job.progress is None
    assert search.begins()
    search.may_finish.set()
    assert job.result() == "whole"


@pytest.mark.parametrize(("busy", "other"), [(Priority.LONG, Priority.UPKEEP), (Priority.AWAITED, Priority.AWAITED)])
def test_neither_a_long_job_nor_an_equal_one_holds_a_job_up(queue, busy, other):
    with queue.running(busy):
        assert queue.start(lambda job: 1, other).done(PATIENCE)


def test_a_long_job_waits_between_its_steps_and_loses_none(queue):
    steps = []

    def work(job):
        for step in range(3):
            steps.append(step)
            job.report(step)

    with queue.running(Priority.AWAITED):
        job = queue.start(work, Priority.LONG)
        while job.progress is None:
            time.sleep(0.002)
        assert not job.done(A_WHILE) and steps == [0]
    assert job.done(PATIENCE) and steps == [0, 1, 2]


def test_stop_gives_the_result_so_far(queue, search):
    job = queue.start(search, Priority.LONG)
    job.stop()
    assert (job.result(), job.progress) == ("half", "half")


def test_an_error_reaches_the_page_and_holds_up_nothing(queue):
    with pytest.raises(ZeroDivisionError):
        queue.start(lambda job: 1 / 0, Priority.AWAITED).result()
    assert queue.start(lambda job: 1, Priority.ADVICE).done(PATIENCE)


@pytest.mark.parametrize("priority", Priority)
def test_a_closed_tab_ends_its_jobs(tab, search, connected, priority, monkeypatch):
    monkeypatch.setattr(tab_jobs, "RECONNECT_SECONDS", 0)
    monkeypatch.setattr(jobs, "FORGET_SECONDS", 0)
    job = tab.job_for("search", 1, search, priority)
    assert search.begins()
    connected.clear()
    assert search.stops()
    with pytest.raises(CancelledError):
        job.result()


def test_a_short_loss_of_connection_interrupts_nothing(tab, search, connected):
    tab.start(search, Priority.LONG)
    assert search.begins()
    connected.clear()
    assert not search.stops(A_WHILE)


def test_a_tab_that_comes_back_gets_a_whole_result(tab, search, connected, monkeypatch):
    monkeypatch.setattr(tab_jobs, "RECONNECT_SECONDS", 0)
    job = tab.start(search, Priority.AWAITED)
    assert search.begins()
    connected.clear()
    assert search.stops() and not job.done(A_WHILE)
    search.may_finish.set()
    connected.set()
    assert job.result() == "whole"


def test_unasked_work_goes_on_only_while_the_page_asks_for_it(tab, search):
    job = tab.job_for("remedies", 1, search, Priority.ADVICE)
    assert search.begins()
    tab.begin_page()
    assert search.stops() and not search.begins(A_WHILE)
    assert tab.job_for("remedies", 1, search, Priority.ADVICE) is job and search.begins()


def test_asked_work_goes_on_while_the_user_is_on_another_page(tab, search):
    tab.job_for("many days", 1, search, Priority.LONG)
    assert search.begins()
    tab.begin_page()
    assert not search.stops(A_WHILE)


def test_new_inputs_replace_a_job(tab, search):
    old = tab.job_for("sweep", 1, search, Priority.LONG)
    assert search.begins()
    assert tab.job_for("sweep", 2, lambda job: "new", Priority.LONG).result() == "new"
    with pytest.raises(CancelledError):
        old.result()
