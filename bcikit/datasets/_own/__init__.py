"""A user's own files: ``_read`` is the entry for recordings, and ``_feature_table`` for features.

``_formats`` opens EEG formats through MNE, ``_bids`` adds their side files, and ``_xdf`` opens LSL
recordings. Text, and the arrays that ``_arrays`` finds, become a table for ``_export``, where
``_columns`` sorts the columns, ``_clock`` finds the rate and the gaps, and ``_markers`` the events.
``_channels`` settles names and units for all, and ``_doubts`` checks every result. ``_trials``
takes trials that are already cut.
"""
