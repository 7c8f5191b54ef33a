import sys

from bcikit._study import _resume

sys.modules[__name__] = _resume
