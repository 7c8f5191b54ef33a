import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bcikit.discriminant._shrunk import ShrunkLDA
from bcikit.selection import welch_t_scores


def test_without_alignment_many_people_get_one_answer_and_with_it_nobody_does(lesson, everyone):
    ((train, test),) = lesson["folds_for"]("test")
    people = everyone.powers.groupby(everyone.subjects)
    lopsided = []
    for X in (everyone.powers, people.transform(stats.zscore)):
        said = ShrunkLDA().fit(X.values[train], everyone.y[train]).predict(X.values[test])
        share = pd.Series(said == "left_hand").groupby(everyone.subjects[test]).mean()
        lopsided.append(np.mean(abs(share - 0.5) > 0.3))
    assert lopsided[0] > 0.1 and lopsided[1] == 0


def test_people_differ_far_more_than_the_hands_do(everyone):
    by_person = everyone.powers.groupby(everyone.subjects).transform("mean")
    by_hand = everyone.powers.groupby([everyone.subjects, everyone.y]).transform("mean")
    assert by_person.var().sum() > 100 * (by_hand - by_person).var().sum()


def test_a_ranking_of_thousands_of_trials_repeats_and_one_of_thirty_hardly_does(everyone):
    X = everyone.powers.groupby(everyone.subjects).transform(stats.zscore).to_numpy()

    def agreement(first, second):
        rankings = (welch_t_scores(X[rows], everyone.y[rows]) for rows in (first, second))
        return np.corrcoef(*rankings)[0, 1]

    people = np.arange(len(X)).reshape(96, 45)
    assert agreement(people[::2].ravel(), people[1::2].ravel()) > 0.6
    assert np.mean([agreement(own[:30], own[30:]) for own in people]) < 0.15


@pytest.mark.notes
def test_the_third_cap_of_the_notes_is_the_greedy_searchs(lesson, everyone):
    def score(cap):
        picks = [everyone.ch_names.index(name) for name in cap]
        X = everyone.covariances[:, picks][:, :, picks]
        steps = lesson["aligned_vectors"], lesson["logistic"]
        return lesson["with_others"](X, *steps, "development").mean()

    cap = []
    while len(cap) < 6:
        left = [name for name in everyone.ch_names if name not in cap]
        cap.append(max(left, key=lambda name: score([*cap, name])))
    assert " ".join(cap) == "C3 FC1 C4 FC2 P3 F4"
