import ast
import re
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import bcikit

TOP = Path(__file__).resolve().parents[1]
LOCK = (TOP / "requirements.lock").read_text()


def locked(**machine):
    pins = map(Requirement, LOCK.splitlines())
    here = [pin for pin in pins if not pin.marker or pin.marker.evaluate(machine)]
    return {pin.name: str(pin.specifier).removeprefix("==") for pin in here}


LOCKED = locked(sys_platform="linux", python_full_version="3.11.0")
PROJECT = tomllib.loads((TOP / "pyproject.toml").read_text())["project"]
STAGES = [
    "datasets",
    "preprocessing",
    "features",
    "decomposition",
    "selection",
    "evaluation",
    "_study",
    "papers",
]


def test_the_lock_is_exact_and_satisfies_the_project():
    assert "://" not in LOCK and all("==" in line for line in LOCK.splitlines())
    extras = [text for extra in PROJECT["optional-dependencies"].values() for text in extra]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        assert wanted.marker or LOCKED[wanted.name] in wanted.specifier


@pytest.mark.parametrize(
    "machine", [("linux", "x86_64"), ("darwin", "x86_64"), ("darwin", "arm64")]
)
def test_each_machine_gets_one_version_of_each_library(machine):
    facts = dict(zip(("sys_platform", "platform_machine"), machine))
    pins = map(Requirement, LOCK.splitlines())
    names = [pin.name for pin in pins if not pin.marker or pin.marker.evaluate(facts)]
    assert len(names) == len(set(names)) and {"numba", "llvmlite"} <= set(names)


def test_binder_takes_only_python_from_conda_and_the_other_file_names_every_library():
    binder, own = (
        yaml.safe_load((folder / "environment.yml").read_text())["dependencies"]
        for folder in (TOP / "binder", TOP)
    )
    assert binder == own[:2] == ["python=3.11", "pip"]
    from_pip = own.pop()["pip"]
    names = {Requirement(text).name.removesuffix("-base") for text in own[2:] + from_pip}
    assert names == {Requirement(text).name for text in PROJECT["dependencies"]}
    assert not any("=" in text for text in own[2:])


def test_the_citation_has_this_version():
    assert yaml.safe_load((TOP / "CITATION.cff").read_text())["version"] == bcikit.__version__


def test_heavy_libraries_load_only_when_needed():
    script = (
        "import sys, bcikit.cli; assert 'numpy' not in sys.modules; "
        "from bcikit.papers import yu2014; "
        "assert not {'numba', 'pymoo', 'seaborn'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_stage_imports_only_from_earlier_ones():
    for index, stage in enumerate(STAGES):
        paths = (TOP / "bcikit" / stage).rglob("*.py")
        source = "".join(
            p.read_text("utf-8") for p in paths if p.stem not in ("_figures", "_picture")
        )
        imported = set(re.findall(r"^\s*from \.\.+(\w+)", source, re.MULTILINE))
        assert not imported & {*STAGES[index + 1 :], "plotting", "exercises", "cli"}


def test_no_modules_import_each_other_in_a_circle():
    imports = {}
    for path in (TOP / "bcikit").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level and node.module:
                target = path.parents[node.level - 1].joinpath(*node.module.split("."))
                imports.setdefault(path.with_suffix(""), set()).add(target)
    assert len(list(TopologicalSorter(imports).static_order())) > 150  # it raises on a circle


def test_no_protocol_loads_a_data_set():
    paths = list((TOP / "bcikit/papers").glob("*/*.py"))
    assert sum(path.name == "_protocol.py" for path in paths) >= 5
    for path in paths:
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        names = " ".join(node.name for node in nodes if isinstance(node, ast.alias))
        assert not re.search(r"DATASETS|load_\w+|\bread_\w+|cache_dir|_loaders", names), path


def test_a_study_takes_the_engine_from_one_place():
    for path in (TOP / "bcikit/papers").glob("*/*.py"):
        assert "from ..._study." not in path.read_text("utf-8"), path


def test_importing_installs_no_hook():
    script = (
        "import sys, bcikit.papers, bcikit.datasets; "
        "assert not any('bcikit' in type(hook).__module__ for hook in sys.meta_path)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
