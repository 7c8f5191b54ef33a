import sys

from bcikit._study import _recordings

sys.modules[__name__] = _recordings
