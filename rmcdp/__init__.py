"""Plan a day of ready-mixed concrete deliveries.

The names in `__all__` are the public interface, and keep working in later releases. Submodules are private.
"""

from rmcdp.dayfile.day import AnyDay as Day
from rmcdp.dayfile.public import parse_day, read_day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.solvers.api import solve
from rmcdp.solvers.stated_plan import check

__all__ = ["Day", "InputError", "Plan", "check", "parse_day", "read_day", "solve"]
