"""Some earlier prompts named no type, so an answer may take its input for a list."""

import numpy as np


class ListOrArray(np.ndarray):
    def index(self, value: float, *span: int) -> int:
        return self.tolist().index(value, *span)
