"""The engine that runs any study on any data set. A study imports all that it needs from here.

``_datasets`` lists the data sets, and ``_catalogue`` finds a study by its name. ``_survey`` looks
over a data set's people, and ``_needs`` tells which of them a study can take. ``_cases`` makes the
jobs, ``_runner`` runs them, and ``_resume`` saves them one by one. ``_rules`` and ``_verdicts``
judge the tables, and ``_report`` and ``_population`` store them.
"""

# ruff: noqa: F401

from .._recorded import Raw, tasks_in
from . import _needs as need
from ._cases import WHOLE, Case, Plan, run_study, simulation, stack
from ._control import false_labels, with_control
from ._datasets import HANDS, IMAGERY, P300, SPECTRA, WAVELETS
from ._eyes import EYES, FRONTAL, beside_the_eyes, glance
from ._figures import Figure
from ._needs import cap_of, nearest_cap, passband, takes_average_reference
from ._people import for_each, labelled, named, origin, own_rng
from ._population import by_dataset, population
from ._reported import figure, on_its_table, reported
from ._rules import NEEDS_DATA, UNSURE, Finding, Results, Scores, Tables, not_run, scores, untested
from ._verdicts import OURS, Claim, Claims, for_each_source, has_everyone, rows_with, verdict_table
