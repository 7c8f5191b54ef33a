import sys

from bcikit.features import _csp

sys.modules[__name__] = _csp
