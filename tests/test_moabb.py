from pathlib import Path

import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.pipeline import make_pipeline

from bcikit.decomposition import ChannelWise, LeaveOneOutPCA
from bcikit.features import LogVariance
from bcikit.papers import population
from bcikit.preprocessing import CommonAverageReference
from bcikit.selection import GreedyChannelSelector, NSGA2Selector, VariableSubsetSelector


@pytest.mark.filterwarnings("ignore")
def test_our_estimators_run_in_a_moabb_evaluation(empty_cache, tmp_path):
    pytest.importorskip("moabb")
    from moabb.datasets.fake import FakeDataset
    from moabb.evaluations import CrossSessionEvaluation
    from moabb.paradigms import LeftRightImagery
    from sklearn.decomposition import PCA

    steps = {
        "subsets": [CommonAverageReference(), LogVariance(), VariableSubsetSelector()],
        "pca": [LogVariance(), LeaveOneOutPCA()],
        "nsga2": [LogVariance(), NSGA2Selector(2, 4, 2, cv=2, random_state=0)],
        "greedy": [ChannelWise(PCA(2)), GreedyChannelSelector(cv=2)],
    }
    dataset = FakeDataset(["left_hand", "right_hand"], n_subjects=1, n_runs=1, seed=0)
    evaluation = CrossSessionEvaluation(LeftRightImagery(), [dataset], hdf5_path=str(tmp_path))
    results = evaluation.process(
        {name: make_pipeline(*parts, LinearDiscriminantAnalysis()) for name, parts in steps.items()}
    )
    assert set(results["pipeline"]) == set(steps) and results["score"].between(0, 1).all()


@pytest.mark.recordings
@pytest.mark.filterwarnings("ignore")
def test_moabb_reads_the_same_trials_and_our_last_step_is_the_stored_score(monkeypatch):
    pytest.importorskip("moabb")
    monkeypatch.syspath_prepend(Path(__file__).parents[1])
    from benchmarks.peers_moabb import steps

    theirs, same_folds, *_, ours = steps(7).values()
    stored = population("head_to_head")["scores"].query("method == 'tangent space'")
    assert ours == pytest.approx(stored.query("subject == 'S7'")["score"].item())
    assert theirs > 0.85 and same_folds == pytest.approx(theirs, abs=0.05)
