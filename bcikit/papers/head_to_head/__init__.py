"""All the papers' selectors and reductions, beside baselines, on the same features and folds.

Notebook 08. Every choice is made inside the training runs, and one run at a time is held out.
"""

from ._protocol import compare, features

__all__ = ["compare", "features"]
