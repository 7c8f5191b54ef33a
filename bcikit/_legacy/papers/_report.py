import sys

from bcikit._study import _report

sys.modules[__name__] = _report
