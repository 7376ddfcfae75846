"""The best plan and bound across stages, so that progress never goes backwards."""

from rmcdp.model.starts.problem import Problem, Starts
from rmcdp.solvers.starts.job import Job, Outcome
from rmcdp.solvers.starts.placement import lone_bound


class Best:
    def __init__(self, problem: Problem, job: Job, known: Outcome) -> None:
        self.problem, self.job = problem, job
        self.outcome = Outcome(known.starts, max(known.lower_bound, lone_bound(problem)))

    @property
    def proved(self) -> bool:
        return self.outcome.starts is not None and self.problem.cost(self.outcome.starts) == self.outcome.lower_bound

    def offer(self, starts: Starts | None, bound: int) -> None:
        before = self.outcome
        plans = [plan for plan in (before.starts, starts) if plan is not None]
        starts = min(plans, key=self.problem.cost, default=None)
        self.outcome = Outcome(starts, max(before.lower_bound, bound))
        if starts is not None and self.outcome != before:
            self.job.report(starts, self.outcome.lower_bound)
