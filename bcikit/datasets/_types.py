"""Names for the types that the readers and simulators share."""

import os
from collections.abc import Mapping, Sequence

from .._recorded import Raw as Raw

File = str | os.PathLike[str]
OneOrMoreFiles = File | Sequence[File]
Notes = list[str]  # what was assumed or left out; each step of a reader adds to the same list
Renaming = Mapping[str, str]  # from a name in the file to the one that we use
