"""How many trucks: waiting against the fleet, or against any other setting."""

from rmcdp.ui.what_if.sweeping import choose_sweep, run_sweep, show_sweep
from rmcdp.ui.what_if.versions import offer_better_plan, require_what_if

what_if = require_what_if()
request = choose_sweep(what_if.day)
curve, advice = run_sweep(what_if, request)
if curve:
    show_sweep(curve, request.values, advice)
offer_better_plan(what_if.day, what_if.best_known(), "The figures here count on it.")
