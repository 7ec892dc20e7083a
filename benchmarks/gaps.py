"""The first plan and the proven gap on many cases, and how much the seed matters."""

from argparse import Namespace
from statistics import median

from benchmarks.common import amount, cases, header, percent, row, timed_solve


def main(arguments: Namespace) -> None:
    header("Case", "First plan", "F", "Days", "Gap", "Time", "F over seeds")
    firsts, gaps = [], []
    for name, project, _ in cases(arguments, (20, 40, 80)):
        seeds = range(arguments.seed, arguments.seed + arguments.seeds)
        runs = [timed_solve(project, arguments.seconds, seed) for seed in seeds]
        costs = [run.solution.objective for run in runs]
        worst = max(runs, key=lambda run: run.solution.gap)
        firsts.append(max(run.time_to() for run in runs))
        gaps.append(worst.solution.gap)
        row(
            name,
            f"{firsts[-1]:.2f} s",
            amount(worst.solution.objective),
            worst.solution.plan.length if worst.solution.plan else worst.solution.status,
            percent(gaps[-1]),
            f"{worst.seconds:.1f} s",
            percent(max(costs) / min(costs) - 1) if len(runs) > 1 else "",
        )
    print(
        f"\nFirst plan: median {median(firsts):.2f} s, worst {max(firsts):.2f} s. "
        f"Gap: median {percent(median(gaps))}, worst {percent(max(gaps))}; "
        f"{sum(gap <= 0.01 for gap in gaps)} of {len(gaps)} within 1 %."
    )
