"""Record what users of a release have: its signatures, a results folder and saved pipelines.

Run it with the release first on the path, and with no recordings, so that no real EEG is stored:

    PYTHONPATH=CHECKOUT BCIKIT_DATA=EMPTY BCIKIT_OFFLINE=1 python record.py FOLDER
"""

import importlib
import inspect
import json
import shutil
import sys
import tempfile
from pathlib import Path

import joblib
import numpy as np
from sklearn.decomposition import PCA
from sklearn.pipeline import make_pipeline

import bcikit
from bcikit import datasets, decomposition, discriminant, features, papers, preprocessing, selection
from bcikit.cli import main
from bcikit.evaluation import VoteScorer


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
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


def small_tables():
    """Return each paper's tables, as its ``reproduce`` names them, at the least size."""
    people = papers.imagery_recordings([1, 2])
    maj, dias, yu = papers.majkowski2012, papers.dias2009, papers.yu2014
    lan, ortega = papers.lan2010, papers.ortega2016
    spectra, wavelets = list(map(maj.spectra, people)), list(map(ortega.features, people))
    spellers = papers.speller_recordings([6, 7])
    filters, curves = yu.experiment(people, shares=[0.5]), lan.compare(spellers)
    searches = ortega.experiment(wavelets, n_repeats=2, pop_size=4, n_generations=2)
    return {
        "majkowski2012": {
            "curves": maj.error_curves(spectra, max_features=12),
            "audit": maj.audit_subjects(spectra, n_random=1),
            "t": maj.t_values(spectra).query("pair == 'left_hand / right_hand'").round(2),
        },
        "dias2009": {
            "synthetic": dias.synthetic_cases(2),
            "windows": dias.time_windows(people),
            "audit": dias.audit_subjects(people),
        },
        "yu2014": {
            "experiment": filters,
            "tables": yu.accuracy_tables(filters),
            "simulated": filters,
            "causes": yu.causes(2),
            "audit": yu.audit_subjects(people),
        },
        "lan2010": {
            "curves": curves,
            "audit": lan.audit_subjects(spellers),
            "variance": lan.variance_shares(spellers),
            "simulated": curves,
        },
        "ortega2016": {
            "experiment": searches,
            "tables": ortega.kappa_tables(searches),
            "larger": searches.query("method == 'OPT1'"),
            "simulated_experiment": searches,
        },
    }


def record(folder):
    lines = [f"{json.dumps(k)}: {json.dumps(v)}" for k, v in signatures(bcikit).items()]
    (folder / "signatures.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    joblib.dump(pipelines(), folder / "pipelines.joblib", compress=9)
    for name, tables in small_tables().items():
        getattr(papers, name).reproduce = lambda tables=tables, **settings: tables
    with tempfile.TemporaryDirectory() as out:
        assert main(["reproduce", "--subjects", "1-2", "--out", out]) == 0
        # The page repeats the pictures, so its first lines are enough to mark it as bcikit's.
        page = Path(out, "scorecard.html")
        page.write_text(page.read_text("utf-8").split("<table>")[0], "utf-8")
        shutil.make_archive(str(folder / "results"), "zip", out)


if __name__ == "__main__":
    record(Path(sys.argv[1]))
