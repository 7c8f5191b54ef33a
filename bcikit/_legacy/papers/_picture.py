import sys

from bcikit._study import _picture

sys.modules[__name__] = _picture
