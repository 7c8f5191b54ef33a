"""Leave-one-out PCA against refitting scikit-learn's SVM."""

from collections.abc import Iterator

import numpy as np
from sklearn.decomposition import PCA
from sklearn.model_selection import LeaveOneOut, cross_val_score
from sklearn.svm import SVC

from bcikit.decomposition import LeaveOneOutPCA
from bcikit.features import LogVariance
from bcikit.papers import yu2014
from bcikit.preprocessing import CommonAverageReference

from .timing import Row, race, timed


def leave_one_out_pca() -> Iterator[Row]:
    trials, y, _ = yu2014.trials(yu2014.simulated_subject(0, 140))
    X = LogVariance().fit_transform(CommonAverageReference().fit_transform(trials))
    LeaveOneOutPCA().fit(X[:10], y[:10])  # compile
    ours, chooser = timed(lambda: LeaveOneOutPCA().fit(X, y))
    scores, svm = PCA().fit_transform(X), SVC(kernel="linear")
    theirs, curve = timed(
        lambda: [
            cross_val_score(svm, scores[:, :k], y, cv=LeaveOneOut()).mean() for k in range(1, 119)
        ]
    )
    np.testing.assert_allclose(chooser.scores_, curve)
    yield race("`LeaveOneOutPCA.fit`, 140 × 118", "`cross_val_score`", ours, theirs, 8)
