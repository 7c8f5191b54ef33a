"""The checks at the end of the notebooks' exercises. (The other files here hold the answers.)"""

from ._call import try_once
from ._checker import check, use

__all__ = ["check", "try_once", "use"]
