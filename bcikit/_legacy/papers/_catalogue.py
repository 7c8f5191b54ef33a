import sys

from bcikit._study import _catalogue

sys.modules[__name__] = _catalogue
