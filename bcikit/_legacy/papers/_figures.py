import sys

from bcikit._study import _figures

sys.modules[__name__] = _figures
