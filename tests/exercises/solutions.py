"""A notebook's solutions as functions, without running the notebook.

``python tests/exercises/solutions.py NOTEBOOKS FILE`` records those of a release.
"""

import ast
import json
import re
import sys
from pathlib import Path

# The only variables that a solution, or a function that a test calls, may use.
VARIABLES = {"lda", "qda", "plain", "shrunk", "hands", "cohort"}
MORE = {
    "10_other_people": {
        "subjects",
        "powers",
        "covariances",
        "is_development",
        "logistic",
        "penalty",
    }
}


def read(path):
    """Return a notebook's imports, functions and classifiers, and the names of its solutions."""
    parts, names = [], []
    for cell in json.loads(Path(path).read_bytes())["cells"]:
        tags = cell["metadata"].get("tags", [])
        if cell["cell_type"] != "code" or "exercise" in tags:
            continue
        for node in ast.parse("".join(cell["source"])).body:
            if isinstance(node, ast.Assign):
                target, value = node.targets[0], node.value
                pairs = (
                    zip(target.elts, value.elts)
                    if hasattr(target, "elts") and hasattr(value, "elts")
                    else [(target, value)]
                )
                parts += [
                    f"{a.id} = {ast.unparse(b)}"
                    for a, b in pairs
                    if getattr(a, "id", "") in VARIABLES | MORE.get(Path(path).stem, set())
                    and not re.search(r"fit|guess|lda\)", ast.unparse(b))
                ]
            elif isinstance(node, ast.Import | ast.ImportFrom | ast.FunctionDef):
                parts.append(ast.unparse(node))
                names += [node.name] if "solution" in tags and hasattr(node, "name") else []
    return {"code": "\n".join(parts), "solutions": names}


def namespace(lesson):
    exec(lesson["code"], found := {})
    return found


def run_on_own_data(paper, **replacements):
    """Run a reproduction's imports, and its cell for the paper's own data."""
    path = Path(__file__).parents[2] / f"notebooks/reproductions/{paper}.ipynb"
    cells = [cell for cell in json.loads(path.read_bytes())["cells"] if cell["cell_type"] == "code"]
    names = namespace(read(path)) | replacements
    exec(next("".join(c["source"]) for c in cells if "own_data" in c["metadata"]), names)
    return names["own_tables"]


if __name__ == "__main__":
    lessons = {path.stem: read(path) for path in sorted(Path(sys.argv[1]).glob("*.ipynb"))}
    lessons = {name: lesson for name, lesson in lessons.items() if lesson["solutions"]}
    Path(sys.argv[2]).write_text(json.dumps(lessons, indent=1) + "\n")
