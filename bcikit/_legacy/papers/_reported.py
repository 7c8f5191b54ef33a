import sys

from bcikit._study import _reported

sys.modules[__name__] = _reported
