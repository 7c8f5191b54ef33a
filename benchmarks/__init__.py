"""Speed and memory beside peers, on one core. Run with ``make bench``."""

import os

os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", BCIKIT_PROGRESS="0")
