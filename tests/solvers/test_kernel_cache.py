import errno
import importlib.util
import json
import os
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest
from numba.extending import is_jitted

from rmcdp.solvers import search
from rmcdp.solvers.jit import cache, decorators
from rmcdp.solvers.jit.cache import KernelCache
from rmcdp.solvers.jit.decorators import is_cached

SOURCE = """
from rmcdp.solvers.jit.decorators import kernel

@kernel
def double(number):
    return 2 * number
"""
DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "a block of zeros": lambda content: content[:1000] + bytes(512) + content[1512:],
}


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Each call gives the kernel as a new start of the program has it."""
    source = tmp_path / "doubling.py"
    source.write_text(SOURCE)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def fresh():
        cache._version.cache_clear()
        spec = importlib.util.spec_from_file_location("doubling", source)
        monkeypatch.setitem(sys.modules, "doubling", importlib.util.module_from_spec(spec))
        spec.loader.exec_module(sys.modules["doubling"])
        return sys.modules["doubling"].double

    return fresh


def compiles(double):
    assert double(21) == 42
    return bool(double.stats.cache_misses)


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_replaced_unasked(start, tmp_path, damage):
    assert compiles(start())
    (file,) = (tmp_path / "cache").glob("*/*")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert not is_cached(start())
    assert compiles(start())
    assert is_cached(start())
    assert not compiles(start())


def test_a_full_disk_costs_only_the_cache(start, tmp_path, monkeypatch):
    def fill_up(path, content):
        path.touch()
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    assert compiles(start())
    assert list((tmp_path / "cache").glob("*/*")) == []


def test_a_change_in_a_neighbouring_file_compiles_again(start, tmp_path):
    assert compiles(start())
    (tmp_path / "helpers.py").write_text("LIMIT = 2")
    assert compiles(start())


def test_no_folder_is_probed_with_a_temporary_file(start, monkeypatch):
    monkeypatch.delattr("tempfile.TemporaryFile")
    assert compiles(start())
    assert not compiles(start())


def _reached_from(module):
    """The names of the modules whose compiled functions this one can call, by way of others too."""
    reached, waiting = set(), [module]
    while waiting:
        reached.add(name := waiting.pop())
        waiting += {own.__module__ for own in vars(sys.modules[name]).values() if is_jitted(own)} - reached
    return reached


def test_a_kernel_calls_only_into_its_own_folder():
    """The cache would miss a change anywhere but there and in the folders inside it."""
    search.is_ready()
    functions = [pkgutil.resolve_name(name) for name in decorators.NAMES if name.startswith("rmcdp.")]
    kernels = {function.__module__ for function in functions if isinstance(function._cache, KernelCache)}
    calls = {(module, called) for module in kernels for called in _reached_from(module)}
    assert len(calls) > 20
    assert [call for call in calls if not call[1].startswith(f"{sys.modules[call[0]].__package__}.")] == []


def solve_in_a_new_process(**environment):
    """Whether it was compiled, whether this process compiled, the cost, whether all is compiled, and the progress."""
    script = """
import json, rmcdp
from numba.core import event
from rmcdp.solvers import search
from tests.days import sample
before = search.is_compiled(sample("paper-1"))
with event.install_recorder("numba:compile") as compiled:
    plan = rmcdp.solve(sample("paper-1"), time_limit=3600)
print(json.dumps([before, bool(compiled.buffer), plan.cost, search.is_compiled(), search.progress(sample("paper-1"))]))
"""
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, env=os.environ | environment, cwd=root)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


def test_a_second_process_reads_the_search_from_a_cache_outside_the_install():
    search.load()
    assert solve_in_a_new_process() == [True, False, 195, True, 0]
    assert not list(Path(search.__file__).parent.rglob("*.bin"))


def test_the_search_runs_where_no_folder_can_be_written(tmp_path):
    (tmp_path / "file").touch()
    nowhere = str(tmp_path / "file" / "cache")
    assert solve_in_a_new_process(NUMBA_CACHE_DIR=nowhere) == [False, True, 195, False, 0]


def test_a_first_solve_compiles_elsewhere_and_only_what_its_day_needs(tmp_path):
    *figures, progress = solve_in_a_new_process(NUMBA_CACHE_DIR=str(tmp_path))
    assert figures == [False, False, 195, False]
    assert 0.9 < progress <= 1
