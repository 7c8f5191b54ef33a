"""A linear SVM's leave-one-out accuracy, as its features come one by one."""

from itertools import combinations

import numpy as np
from sklearn.svm import SVC

from .._validation import Array

# Two solvers agree on a decision only to about their tolerance. Nearer to zero than this,
# scikit-learn's SVC has the last word.
_DOUBT = 0.005


class GrowingSVM:
    """Equals ``cross_val_score(SVC(kernel="linear"), features_so_far, y, cv=LeaveOneOut())``.

    It is quicker because each solution starts from the one with a feature fewer.
    """

    def __init__(self, codes: Array, C: float) -> None:
        self.codes = codes
        self.C = C
        self.counts = np.bincount(codes)
        self.features = np.empty((len(codes), 0))
        self.kernel = np.zeros((len(codes), len(codes)))
        self.betas = {  # an SVM for each pair of classes, as in SVC
            (a, b): np.zeros(self.counts[a] + self.counts[b])
            for a, b in combinations(range(len(self.counts)), 2)
        }

    def add(self, feature: Array) -> None:
        self.features = np.column_stack([self.features, feature])
        self.kernel += np.outer(feature, feature)

    def leave_one_out_accuracy(self) -> float:
        from ._smo import loo_decisions  # numba is slow to import

        codes = self.codes
        trials = np.arange(len(codes))
        votes = np.zeros((len(codes), len(self.counts)))
        doubtful = np.zeros(len(codes), dtype=bool)
        for (a, b), beta in self.betas.items():
            rows = np.flatnonzero((codes == a) | (codes == b))
            signs = np.where(codes[rows] == a, 1.0, -1.0)
            own, bias = loo_decisions(self.kernel[np.ix_(rows, rows)], signs, self.C, beta, _DOUBT)
            decisions = self.kernel[:, rows] @ beta + bias
            decisions[rows] = own
            votes[trials, np.where(decisions > 0, a, b)] += 1
            doubtful |= ~(np.abs(decisions) > _DOUBT)
        predicted = votes.argmax(axis=1)
        alone = self.counts[codes] == 1
        for i in np.flatnonzero(doubtful & ~alone):
            rest = trials != i
            svm = SVC(kernel="linear", C=self.C).fit(self.features[rest], codes[rest])
            predicted[i] = svm.predict(self.features[[i]])[0]
        return float(np.mean((predicted == codes) & ~alone))
