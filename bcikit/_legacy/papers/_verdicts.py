import sys

from bcikit._study import _verdicts

sys.modules[__name__] = _verdicts
