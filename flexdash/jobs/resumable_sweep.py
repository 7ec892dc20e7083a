"""Run a sweep to its end, outside the dashboard."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack

from flexdash.analysis.sweeps import Point
from flexdash.domain.problems import Problem
from flexdash.domain.solution import Solution
from flexdash.jobs.batch import Batch
from flexdash.jobs.pool import Pool
from flexdash.jobs.request import Request
from flexdash.jobs.runners import on_cluster, on_pool
from flexdash.workspace.store import Store, StoreError
from flexdash.workspace.study import Study
from flexdash.workspace.study_file import plans_left_out

SWEEP_SECONDS = 5.0


def run_sweep(
    points: Sequence[Point],
    seconds: float,
    seed: int,
    cluster: str | None,
    checkpoint: Store | None,
    on_point: Callable[[int, int], None],
    on_warning: Callable[[Problem], None],
) -> list[Solution]:
    """`on_point` gets the number solved and the total. Solved points wait in `checkpoint` until
    the sweep is complete, so that the same sweep, run again, goes on where it stopped."""
    batch = Batch([Request(point.project, point.scenario, seconds, seed) for point in points])
    workspace = batch.workspace

    def use_checkpoint(action: Callable[[Store], None]) -> None:
        nonlocal checkpoint
        try:
            if checkpoint:
                action(checkpoint)
        except StoreError as error:
            checkpoint = None
            on_warning(error.problems[0])

    def restore(store: Store) -> None:
        for name, study in store.read(workspace)[0].items():
            if not plans_left_out(study):
                batch.solutions[int(name)] = study.current

    def solved(index: int, solution: Solution) -> None:
        use_checkpoint(lambda store: store.write(workspace, {str(index): (index, Study(solution))}))
        on_point(batch.count, len(points))

    use_checkpoint(restore)
    on_point(batch.count, len(points))
    with ExitStack() as stack:
        if cluster:
            runner = on_cluster(cluster)
        else:
            pool = Pool()
            stack.callback(pool.close)
            runner = on_pool(pool, "sweep")
        batch.run(runner, solved)
    use_checkpoint(lambda store: store.delete(workspace))
    return [solution for solution in batch.solutions if solution]
