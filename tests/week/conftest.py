from tests.saved_days import new_tab
from tests.week.days import week

__all__ = ["new_tab", "week"]
