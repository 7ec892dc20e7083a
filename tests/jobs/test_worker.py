"""What a worker's process starts with."""

import os
import sys
from dataclasses import dataclass

import pytest

from flexdash.jobs.worker import Worker, WorkerError


@dataclass
class Probe:
    """A request that fails in the worker, with the worker's own state as its message."""

    @property
    def project(self):
        idle_input = os.path.samestat(os.fstat(0), os.stat(os.devnull))  # noqa: PTH116
        raise RuntimeError(idle_input, sys.path[:-1])


def test_a_worker_has_its_parents_path_and_leaves_standard_input_alone():
    worker = Worker()
    try:
        worker.start(Probe())
        with pytest.raises(WorkerError) as failure:
            worker.result(lambda: None, lambda _: None)
    finally:
        worker.close()
    assert str(failure.value) == f"RuntimeError: {(True, sys.path)}"
