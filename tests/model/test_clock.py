import pytest

from rmcdp.model.clock import clock, minute, wall_clock


def test_every_minute_of_two_days_reads_back():
    assert [minute(clock(minutes)) for minutes in range(2881)] == list(range(2881))


@pytest.mark.parametrize("text", ["", "7", "7:5", "07:60", "-1:00", "07:30:00", "07:30\n", "٠٧:٣٠"])
def test_other_text_is_no_time(text):
    with pytest.raises(ValueError, match="is not a time"):
        minute(text)


@pytest.mark.parametrize(
    ("minutes", "shown"), [(0, "00:00"), (1439, "23:59"), (1530, "01:30 +1 day"), (2890, "00:10 +2 days")]
)
def test_times_past_midnight_show_as_the_next_day(minutes, shown):
    assert wall_clock(minutes) == shown
