import sys

from bcikit._study import _cases

sys.modules[__name__] = _cases
