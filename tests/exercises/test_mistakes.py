"""Make the usual mistakes in every stored solution. No check may accept one."""

import ast
import copy
import json
from pathlib import Path

import numpy as np
import pytest
from solutions import namespace, read

from bcikit.exercises._checker import _judge, all_exercises
from bcikit.exercises._exercise import LEAK

TOP = Path(__file__).resolve().parents[2]
LESSONS = {path.stem: read(path) for path in sorted(TOP.glob("notebooks/*.ipynb"))}
SOLUTIONS = [(lesson, name) for lesson in LESSONS for name in LESSONS[lesson]["solutions"]]
# Each is made in one statement at a time.
LEAKS = {
    "all trials for training": {"train": "slice(None)"},
    "the test trials for training": {"train": "test"},
    "the training trials for testing": {"test": "train"},
    "the test half for training": {f"{a}_train": f"{a}_test" for a in "XFy"},
    "the training half for testing": {f"{a}_test": f"{a}_train" for a in "XFy"},
}
OPPOSITES = {"argmax": "argmin", "idxmax": "idxmin", "max": "min"}
SLIPS = {"the wrong end": OPPOSITES | {b: a for a, b in OPPOSITES.items()}}


class Swap(ast.NodeTransformer):
    def __init__(self, names):
        self.names = names

    def visit_Name(self, node):
        read_here = isinstance(node.ctx, ast.Load) and node.id in self.names
        return ast.parse(self.names[node.id], mode="eval").body if read_here else node

    def visit_Attribute(self, node):
        node.attr = self.names.get(node.attr, node.attr)
        return node if node.attr == "shape" else self.generic_visit(node)


def source_of(lesson, name):
    (node,) = (n for n in ast.parse(LESSONS[lesson]["code"]).body if getattr(n, "name", "") == name)
    return node


def variants(function, kinds):
    simple = (ast.Assign, ast.AugAssign, ast.Expr, ast.Return)
    for place in [i for i, node in enumerate(ast.walk(function)) if isinstance(node, simple)]:
        for names in kinds.values():
            changed = copy.deepcopy(function)
            Swap(names).visit(list(ast.walk(changed))[place])
            if ast.unparse(changed) != ast.unparse(function):
                yield ast.unparse(changed)


def defined(source, name, around):
    exec(source, scope := dict(around))
    return scope[name]


@pytest.mark.parametrize("lesson, name", SOLUTIONS)
def test_a_leak_is_never_accepted_and_is_named(lesson, name):
    around, exercise = namespace(LESSONS[lesson]), all_exercises()[name]
    for source in variants(source_of(lesson, name), LEAKS):
        verdict = _judge(defined(source, name, around), exercise)
        assert verdict.startswith((f"hint: {LEAK}", "hint: your function raised")), source + verdict


@pytest.mark.parametrize("lesson, name", SOLUTIONS)
def test_the_wrong_end_of_a_ranking_is_never_accepted(lesson, name):
    around, exercise = namespace(LESSONS[lesson]), all_exercises()[name]
    for source in variants(source_of(lesson, name), SLIPS):
        assert _judge(defined(source, name, around), exercise).startswith("hint: "), source


@pytest.mark.parametrize("lesson, name", SOLUTIONS)
def test_an_ignored_argument_or_a_seed_of_ones_own_is_never_accepted(lesson, name):
    solution, exercise = namespace(LESSONS[lesson])[name], all_exercises()[name]
    assert _judge(solution, exercise) == "correct"
    for place, fixed in enumerate(exercise.inputs(np.random.default_rng(0))):

        def ignoring(*given, place=place, fixed=fixed):
            return solution(*given[:place], copy.deepcopy(fixed), *given[place + 1 :])

        assert _judge(ignoring, exercise).startswith("hint: "), f"argument {place}"


@pytest.mark.parametrize(
    "path", sorted(TOP.glob("tests/released/*/solutions.json")), ids=lambda p: p.parent.name
)
def test_the_released_notebooks_solutions_are_still_correct(path):
    for lesson in json.loads(path.read_bytes()).values():
        found = namespace(lesson)
        for name in lesson["solutions"]:
            assert _judge(found[name], all_exercises()[name]) == "correct", name


def test_the_first_of_a_front_is_not_taken_for_the_lowest_c2():
    source = ast.unparse(source_of("07_evolutionary_search", "race")).replace(
        "rng)[-1]", "rng)[-1][:1]"
    )
    race = defined(source, "race", namespace(LESSONS["07_evolutionary_search"]))
    assert "lower c2" in _judge(race, all_exercises()["race"])
