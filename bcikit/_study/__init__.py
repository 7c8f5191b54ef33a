"""The engine that runs any study on any data set. A study imports all that it needs from here.

``_datasets`` lists the data sets, and ``_catalogue`` finds a study by its name. ``_survey`` looks
over a data set's people, and ``_needs`` tells which of them a study can take. ``_cases`` makes the
jobs, ``_runner`` runs them, and ``_resume`` saves them one by one. ``_rules`` and ``_verdicts``
judge the tables, and ``_report`` and ``_population`` store them.
"""

from . import _needs as need
from ._cases import WHOLE, Case, Plan, run_study, simulation, stack
from ._control import false_labels, with_control
from ._datasets import HANDS, IMAGERY, P300, SPECTRA, WAVELETS
from ._eyes import EYES, FRONTAL, beside_the_eyes, glance
from ._figures import Figure
from ._needs import cap_of, nearest_cap, passband, takes_average_reference
from ._people import Raw, for_each, labelled, named, origin, own_rng, tasks_in
from ._population import by_dataset, population
from ._reported import figure, on_its_table, reported
from ._rules import Finding, Results, Scores, Tables, not_run, scores, untested
from ._verdicts import OURS, Claim, for_each_source, has_everyone, verdict_table

__all__ = [
    "EYES",
    "FRONTAL",
    "HANDS",
    "IMAGERY",
    "OURS",
    "P300",
    "SPECTRA",
    "WAVELETS",
    "WHOLE",
    "Case",
    "Claim",
    "Figure",
    "Finding",
    "Plan",
    "Raw",
    "Results",
    "Scores",
    "Tables",
    "beside_the_eyes",
    "by_dataset",
    "cap_of",
    "false_labels",
    "figure",
    "for_each",
    "for_each_source",
    "glance",
    "has_everyone",
    "labelled",
    "named",
    "nearest_cap",
    "need",
    "not_run",
    "on_its_table",
    "origin",
    "own_rng",
    "passband",
    "population",
    "reported",
    "run_study",
    "scores",
    "simulation",
    "stack",
    "takes_average_reference",
    "tasks_in",
    "untested",
    "verdict_table",
    "with_control",
]
