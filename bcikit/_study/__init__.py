"""The engine that runs any study on any data set.

``_datasets`` lists the data sets, and ``_catalogue`` finds a study by its name. ``_survey`` looks
over a data set's people, and ``_needs`` tells which of them a study can take. ``_cases`` makes the
jobs and their controls, and ``_resume`` saves them one by one. ``_rules`` and ``_verdicts`` judge
the tables, and ``_report`` and ``_population`` store them.
"""
