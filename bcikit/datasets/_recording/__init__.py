"""Read a user's own recording.

``_read`` is the entry. ``_formats`` opens EEG file formats through MNE. ``_export`` opens text,
where ``_columns`` sorts the columns, ``_clock`` finds the rate and ``_markers`` the events.
``_channels`` settles names and units for both.
"""

from ._read import read_recording

__all__ = ["read_recording"]
