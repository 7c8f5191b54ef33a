import sys

from bcikit._study import _rules

sys.modules[__name__] = _rules
