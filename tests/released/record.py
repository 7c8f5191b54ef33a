"""Record what users of a release have: its signatures, a results folder and saved pipelines.

Run it with the release first on the path, and with no recordings, so that no real EEG is stored:

    PYTHONPATH=CHECKOUT BCIKIT_DATA=EMPTY BCIKIT_OFFLINE=1 python record.py FOLDER
"""

import importlib
import inspect
import json
import pkgutil
import re
import shutil
import sys
import tempfile
from pathlib import Path

import joblib
import numpy as np
from PIL import Image
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline

import bcikit
from bcikit import datasets, decomposition, discriminant, features, papers, preprocessing, selection
from bcikit.cli import main
from bcikit.evaluation import VoteScorer


def without_address(text):
    return re.sub(r" at 0x\w+", "", text)


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else without_address(repr(p.default))]
        for p in inspect.signature(function).parameters.values()
    ]


def signatures(module):
    """Map every public name and method below a module to its parameters, or to None."""
    found = {}
    for name in module.__all__:
        thing, path = getattr(module, name), f"{module.__name__}.{name}"
        if inspect.ismodule(thing):
            found |= signatures(importlib.import_module(path))
            continue
        is_error = inspect.isclass(thing) and issubclass(thing, Exception)
        found[path] = parameters(thing) if callable(thing) and not is_error else None
        for key, method in inspect.getmembers(thing, inspect.isfunction):
            if not key.startswith("_") and method.__module__.startswith("bcikit"):
                found[f"{path}.{key}"] = parameters(method)
    return found


def trials():
    """Return the input of the saved pipelines: 15 channels, 2 s at 128 Hz."""
    X, y = np.random.default_rng(0).standard_normal((36, 15, 256)), np.arange(36) % 2
    X[:, 5] *= 1 + y[:, None]
    return 1e-5 * X, np.array(["left", "right"])[y]


def pipelines():
    info = datasets.simulate_motor_imagery(3, channels=15, random_state=0)[0].info
    search = {"max_features": 3, "pop_size": 4, "n_generations": 2, "cv": 2, "random_state": 0}
    lda, power = discriminant.CanonicalDiscriminant, features.LogVariance
    wavelets = features.WaveletVariance(n_segments=2, segment_length=64, n_levels=2)
    recipes = [
        [preprocessing.CommonAverageReference(), power(), decomposition.LeaveOneOutPCA(), lda()],
        [preprocessing.Laplacian(info), power(), selection.NSGA2Selector(**search), lda()],
        [features.SlowPotentials(128), selection.VariableSubsetSelector(), lda()],
        [features.SpectralLines(128, 8, 9), decomposition.DSPCA(2), lda()],
        [wavelets, discriminant.VotingLDA(15)],
        [power(), selection.NSGA2Voting(3, **search)],
        [power(), decomposition.KSVD(4, 2, max_iter=2, random_state=0), lda()],
        [power(), decomposition.BagOfAtoms(5, decomposition.KSVD(3, 2), random_state=0), lda()],
        [
            decomposition.DropFastModes(),
            decomposition.ChannelWise(PCA(2, random_state=0)),
            selection.GreedyChannelSelector(cv=2, max_channels=2),
            lda(),
        ],
    ]
    X, y = trials()
    fitted = [make_pipeline(*steps).fit(X, y) for steps in recipes]
    new = X[::-1] + X
    return {"fitted": [(model, model.predict(new)) for model in fitted], "scorer": VoteScorer(6)}


def homes(names):
    """Return the module that a pickle names for each public function and class."""
    things = {name: pkgutil.resolve_name(name) for name in names}
    return {
        name: f"{thing.__module__}:{thing.__qualname__}"
        for name, thing in things.items()
        if inspect.isfunction(thing) or inspect.isclass(thing)
    }


def stored_tables():
    """Return the columns of each stored table, and how many people of each data set it has."""
    return {
        f"{name}/{key}": [list(table), people_in(table)]
        for name in papers.STUDIES
        for key, table in papers.population(name).items()
    }


def people_in(table):
    cases = [name for name in ("subject", "draw") if name in table]
    return table.groupby("data")[cases[0]].nunique().to_dict() if cases else {}


def write(path, entries):
    lines = [f"{json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record(folder):
    write(folder / "signatures.json", names := signatures(bcikit))
    write(folder / "homes.json", homes(names))
    write(folder / "population.json", stored_tables())
    joblib.dump(pipelines(), folder / "pipelines.joblib", compress=9)
    with tempfile.TemporaryDirectory() as out:
        assert main(["reproduce", "--subjects", "1-2", "--jobs", "2", "--out", out]) == 0
        # The page repeats the pictures, so its first lines are enough to mark it as bcikit's.
        page = Path(out, "scorecard.html")
        page.write_text(page.read_text("utf-8").split("<h2>")[0], "utf-8")
        for path in Path(out).glob("*/*.png"):
            with Image.open(path) as picture:
                small = picture.reduce(8)
            small.save(path)
        shutil.make_archive(str(folder / "results"), "zip", out)


if __name__ == "__main__":
    record(Path(sys.argv[1]))
