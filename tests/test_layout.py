"""What the package promises to programs, and which way its imports point."""

import ast
import inspect
import subprocess
import sys
from collections import Counter
from pathlib import Path

import rmcdp

PACKAGE = Path(rmcdp.__file__).parent
ORDER = (
    *("model", "dayfile", "travel", "solvers", "analysis", "dispatch", "wording", "charts"),
    *("sheets", "editor", "store", "support", "review", "reports", "session", "week", "access", "ui"),
)
MOST_FILES_IN_A_FOLDER = 15
LAYERS = {layer: rank for rank, layer in enumerate(ORDER)} | {"cli": len(ORDER) - 1}


def imports():
    """(importing layer, file, imported dotted name) for the whole package."""
    for layer in LAYERS:
        for path in (PACKAGE / layer).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    prefix = f"{'.' * node.level}{node.module}." if isinstance(node, ast.ImportFrom) else ""
                    yield from ((layer, path.name, prefix + alias.name) for alias in node.names)


def test_the_public_names():
    assert sorted(rmcdp.__all__) == ["Day", "InputError", "Plan", "check", "parse_day", "read_day", "solve"]
    assert all(callable(getattr(rmcdp, name)) for name in rmcdp.__all__)


def test_the_arguments_of_solve():
    assert list(inspect.signature(rmcdp.solve).parameters) == [
        *("day", "solver", "time_limit", "seed"),
        *("iterations", "beta", "start_from", "on_progress", "should_stop"),
    ]


def test_every_folder_has_its_place_in_the_layers():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)


def test_no_folder_has_grown_into_several_things():
    counts = {init.parent: len(list(init.parent.glob("*.py"))) - 1 for init in PACKAGE.rglob("__init__.py")}
    assert {folder.name: count for folder, count in counts.items() if count > MOST_FILES_IN_A_FOLDER} == {}


def test_no_two_classes_share_a_name():
    modules = (ast.parse(path.read_bytes()) for path in PACKAGE.rglob("*.py"))
    names = Counter(node.name for module in modules for node in module.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_imports_point_one_way():
    def points_up(layer, name):
        package, _, rest = name.partition(".")
        target = rest.partition(".")[0]
        return not package or (
            package == "rmcdp" and target != layer and LAYERS.get(target, LAYERS["solvers"]) >= LAYERS[layer]
        )

    assert [(layer, file, name) for layer, file, name in imports() if points_up(layer, name)] == []


def test_only_the_dashboard_and_its_launcher_import_streamlit():
    outside = {(layer, file) for layer, file, name in imports() if name.startswith("streamlit") and layer != "ui"}
    assert outside <= {("cli", "serve.py")}


def test_the_private_parts_of_streamlit_are_used_in_one_folder():
    internals = {path.name for path in (PACKAGE / "ui" / "internals").glob("*.py")}
    # Public types, and the entry point of the `streamlit` command.
    stable = ("streamlit.typing.", "streamlit.delta_generator.DeltaGenerator", "streamlit.web.cli.main")
    users = {file for _, file, name in imports() if name.startswith("streamlit.") and not name.startswith(stable)}
    assert users and users <= internals


def test_importing_the_library_loads_nothing_heavy():
    script = "import sys, rmcdp; print(*{'numba', 'pandas', 'plotly', 'pulp', 'streamlit'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.split() == []
