import sys

from bcikit._study import _population

sys.modules[__name__] = _population
