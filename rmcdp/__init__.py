"""Plan a day of ready-mixed concrete deliveries.

The names in `__all__` are the public interface, and keep working in later releases. Submodules are private.
"""

from rmcdp.model.day import Day
from rmcdp.model.faults import InputError
from rmcdp.model.plan import Plan
from rmcdp.model.validate import parse_day
from rmcdp.solvers.api import solve
from rmcdp.solvers.stated_plan import check
from rmcdp.store.dayfile import read_day

__all__ = ["Day", "InputError", "Plan", "check", "parse_day", "read_day", "solve"]
