import sys

from bcikit._study import _eyes

sys.modules[__name__] = _eyes
