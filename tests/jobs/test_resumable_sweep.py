"""Sweeps run locally and on a real Dask cluster on loopback."""

import os
import subprocess
import sys

import pytest
from distributed import Client, LocalCluster

import flexdash
from flexdash.analysis.sweeps import grid
from flexdash.jobs.resumable_sweep import run_sweep
from flexdash.workspace.samples import sample
from flexdash.workspace.store import Store
from tests.browser_helpers import ROOT, free_port

POINTS = grid(sample("teaching"), flexdash.Scenario(), {"beta": range(6), "max_days": [3, 16]})


def sweep(cluster=None, checkpoint=None, on_point=lambda done, total: None):
    warnings = []
    solutions = run_sweep(POINTS, 100, 0, cluster, checkpoint, on_point, warnings.append)
    return [(s.status, s.plan and round(s.objective, 1)) for s in solutions], warnings


@pytest.fixture(scope="module")
def local():
    results, _ = sweep()
    assert [status for status, _ in results] == ["infeasible", "optimal"] * 6
    return results


@pytest.fixture
def cluster(tmp_path):
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"

    def start(module, *arguments):
        command = [sys.executable, "-m", f"distributed.cli.{module}", "--host", "127.0.0.1",
                   "--no-dashboard", "--dashboard-address", "127.0.0.1:0", *arguments]  # fmt: skip
        settings = os.environ | {"PYTHONPATH": str(ROOT)}
        return subprocess.Popen(command, cwd=tmp_path, env=settings, stderr=subprocess.DEVNULL)

    scheduler = start("dask_scheduler", "--port", str(port))
    workers = [start("dask_worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
    try:
        with Client(address, timeout=90, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
        yield address, workers
    finally:
        for process in (*workers, scheduler):
            process.kill()
            process.wait()


def test_a_cluster_gives_the_same_optima_though_a_worker_is_killed(local, cluster):
    address, workers = cluster

    def kill_midway(done, _):
        if done == 2:
            workers[0].kill()

    assert sweep(address, on_point=kill_midway)[0] == local
    assert workers[0].wait() == -9


def test_a_cluster_with_no_workers_says_so(monkeypatch):
    monkeypatch.setattr("flexdash.jobs.runners._WORKERLESS_SECONDS", 0)
    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as empty,
        pytest.raises(flexdash.InputError, match="has no workers"),
    ):
        sweep(empty.scheduler_address)


def test_an_interrupted_sweep_resumes(local, tmp_path):
    checkpoint, counts = Store(tmp_path / "sweep.sqlite"), []

    def interrupt(done, _):
        if done == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sweep(checkpoint=checkpoint, on_point=interrupt)
    results, _ = sweep(checkpoint=checkpoint, on_point=lambda done, _: counts.append(done))
    assert (results, counts) == (local, list(range(5, 13)))


def test_a_sweep_goes_on_when_nothing_can_be_saved(local, tmp_path):
    (tmp_path / "file").touch()
    results, warnings = sweep(checkpoint=Store(tmp_path / "file" / "sweep.sqlite"))
    assert (results, len(warnings)) == (local, 1)
