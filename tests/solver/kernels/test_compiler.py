"""The machine code kept on disk is never stale, and never the cause of a failure."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import flexdash
from benchmarks.generator import KINDS, generate, with_calendar
from flexdash.solver.solving import solve
from tests.builders import actor, project, task

PROBE = """
from flexdash.solver.kernels.compiler import compiled
from flexdash.solver.kernels.moves import LONGEST_MOVE

@compiled
def longest():
    return LONGEST_MOVE
"""
SCRIPT = """
from flexdash.solver.kernels.probe import longest
print(longest(), len(longest.stats.cache_hits), longest.stats.cache_path)
"""


@pytest.fixture
def kernels(tmp_path):
    """Those of a copy of the package, with one more that reads a constant from another file."""
    package = tmp_path / "site" / "flexdash"
    shutil.copytree(
        Path(flexdash.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__")
    )
    (package / "solver" / "kernels" / "probe.py").write_text(PROBE)
    return package / "solver" / "kernels"


def probe(kernels, **settings):
    """In a new process: the kernel's result, whether it came from the cache, and where that is."""
    settings = os.environ | {"NUMBA_CACHE_DIR": ""} | settings
    command, site = [sys.executable, "-c", SCRIPT], kernels.parents[2]
    output = subprocess.check_output(command, cwd=site, env=settings, text=True)
    result, hits, folder = output.strip().split(maxsplit=2)
    return int(result), hits == "1", folder


def test_a_change_in_an_imported_file_reaches_the_kernel(kernels):
    assert probe(kernels)[:2] == (12, False)
    moves = kernels / "moves.py"
    moves.write_text(moves.read_text().replace("LONGEST_MOVE = 12", "LONGEST_MOVE = 7"))
    assert probe(kernels)[:2] == (7, False)


def test_a_damaged_cache_is_rebuilt(kernels):
    probe(kernels)
    for extension in ("nbi", "nbc"):
        (file,) = (kernels / "__pycache__").glob(f"probe*.{extension}")
        file.write_bytes(file.read_bytes()[:40])
        assert probe(kernels)[:2] == (12, False)
    assert probe(kernels)[:2] == (12, True)


def test_kernels_are_cached_when_the_install_cannot_be_written(kernels, tmp_path):
    # A file in the folder's place blocks root too, which permissions would not.
    (kernels / "__pycache__").touch()
    home = str(tmp_path / "cache")
    assert probe(kernels, XDG_CACHE_HOME=home)[2].startswith(home)
    assert probe(kernels, XDG_CACHE_HOME=str(kernels / "probe.py")) == (12, False, "None")


def test_no_kernel_is_compiled_again_while_the_clock_runs():
    alone = project(
        [task("T", 5), task("U", 5)], [("T", "x", 45), ("U", "x", 45)], [actor("A", {"x": 1})]
    )
    teams = [generate(12, kind=kind) for kind in KINDS]
    for made in (alone, project([task("T", 2)]), *teams, with_calendar(teams[2])):
        solve(made, made.scenario.replace(contract_days=1), iterations=12)
    modules = [module for name, module in sys.modules.items() if ".solver.kernels." in name]
    versions = {
        f"{module.__name__}.{name}": len(kernel.signatures)
        for module in modules
        for name, kernel in vars(module).items()
        if getattr(kernel, "targetoptions", {}).get("nogil")
    }
    assert versions
    assert [name for name, count in versions.items() if count != 1] == []
