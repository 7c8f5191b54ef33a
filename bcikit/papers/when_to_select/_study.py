"""What the study needs of a data set, and which tables it makes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._legacy.spread import spread_tables
from ..._recorded import Signal
from ..._study import (
    IMAGERY,
    WHOLE,
    Plan,
    Results,
    Tables,
    false_labels,
    need,
    own_rng,
    run_study,
    stack,
)
from ...datasets._public._course import IMAGERY_SUBJECTS
from ..head_to_head._inputs import Inputs
from ..head_to_head._study import NEEDS as HEAD_TO_HEADS
from ._borrowing import borrowed, shared_features
from ._protocol import FEWEST, SIZES, curves, planted, sources, training_sets
from ._sources import NEEDS as SOURCE_NEEDS

_ENOUGH = f"{SIZES[0]} training trials, with {FEWEST} of each class"
NEEDS = HEAD_TO_HEADS


def run(plan: Plan, person: Signal) -> Tables:
    inputs = Inputs(person)
    rng = own_rng(plan.seed, person, "when to select")
    y = inputs.y == inputs.labels[1]
    sets = training_sets(inputs.folds, y, SIZES, np.random.default_rng(0))
    if not any(sets):
        return need.skipped({WHOLE: f"It needs {_ENOUGH}."})
    false = false_labels(plan.seed, person, inputs.y, inputs.runs) == inputs.labels[1]
    tables = planted(inputs, false, rng) | curves(inputs, y, rng)
    control = curves(inputs, false, rng)
    tables |= {f"{name}_control": control[name] for name in ("curves", "tuned")}
    features = pd.DataFrame(inputs.features, columns=inputs.names)
    tables |= spread_tables(features, inputs.runs, y, false, rng)
    no_sources = need.unmet(SOURCE_NEEDS, person) if inputs.task == IMAGERY else "It needs imagery."
    tables |= {} if no_sources else {"sources": sources(inputs, false, rng)}

    no_ranking = "It needs imagery, with at most 200,000 values in a person's table of features."
    if inputs.task == IMAGERY and features.size <= 200_000:
        tables["_trials"] = features.assign(group=inputs.groups, y=y, y_control=false)
        no_ranking = ""
    return tables | need.skipped(
        {"planted sources": no_sources, "other people's ranking": no_ranking}
    )


def summaries(tables: Tables) -> Tables:
    found = []
    for data, trials in tables.get("_trials", pd.DataFrame({"data": []})).groupby("data"):
        if trials["subject"].nunique() < 2 or shared_features(trials).shape[1] < 2:
            continue
        for end in ("", "_control"):
            both = dict(zip((f"borrowed{end}", f"ranking{end}"), borrowed(trials, f"y{end}")))
            found.append({k: t.assign(data=data)[["data", *t]] for k, t in both.items()})
    return stack(found)


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> Results:
    """Return the tables behind the verdicts, for these PhysioNet subjects and the speller's five.

    A row has a ``subject``, a ``method``, its ``score`` (balanced accuracy, or AUC for the P300),
    its ``gain`` over all features with shrinkage, and the ``n_features`` that it kept.

    - "planted": an effect in ``n_relevant`` features, with ``n_train`` training trials.
    - "pairs": the same, for features that work only in pairs.
    - "sources": a ``source`` in the head, shallow or deep, and narrow or wide in frequency.
    - "curves": the real labels, for each ``n_train``, also without shrinkage.
    - "tuned": the same for all features, with the shrinkage chosen on the inner folds.
    - "costs": the last point of "curves", with ``n_channels``, ``stability`` over the folds, and
      the ``seconds`` to compute one trial's features and its answer.
    - "borrowed": the ranking comes from all the other people. "ranking" has each feature's mean t.
    - "spread": the terms of an estimate that earlier releases drew as stars. Do not rely on it.

    A name that ends in "_control" has the same on false labels, with nothing planted. ``full``
    changes nothing here.
    """
    return run_study(__name__, full, random_state, n_jobs, subjects)
