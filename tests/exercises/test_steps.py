"""Answers as students might write them: every right one passes, and no wrong one does."""

import math
from functools import partial
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from mne.decoding import CSP
from pyriemann.geometry.tangentspace import tangent_space, unupper
from scipy import linalg, signal, spatial, special, stats
from sklearn.base import clone
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.feature_selection import SelectKBest
from sklearn.linear_model import LinearRegression
from sklearn.metrics import recall_score, roc_auc_score
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    KFold,
    LeaveOneGroupOut,
    cross_val_score,
)
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from bcikit.discriminant import lda_loo_error
from bcikit.exercises._checker import _judge, all_exercises
from bcikit.selection import VariableSubsetSelector, welch_t_scores

KIT = {name: exercise.answer for name, exercise in all_exercises().items()}
LABS = {
    "honest_test",
    "first_score",
    "false_triumph",
    "scores_on_false_labels",
    "brain_or_eyes",
    "learning_curves",
    "honest_ranking",
    "race",
    "my_method",
    "cleaned_score",
    "pick_candidate",
    "selection_gain",
    "tangent_decoder",
    "combined_decoder",
    "choose_letter",
}


def spectrum(window):
    return np.abs(np.fft.fft(window))


def t_sum(X, y, how=np.abs):
    return sum(
        how(stats.ttest_ind(X[y == a], X[y == b], equal_var=False)[0])
        for a, b in combinations(set(y), 2)
    )


def by_folds(X, y, folds, classifier, k, columns=np.array):
    scores = []
    for a, b in folds:
        best = columns(np.argsort(t_sum(X[a], y[a]))[::-1][:k])
        said = clone(classifier).fit(X[a][:, best], y[a]).predict(X[b][:, best])
        scores.append(recall_score(y[b], said, average="macro"))
    return scores


def listed(variances, vectors, agv, delta, power=2):
    kept = []
    while agv[kept].sum() / agv.sum() <= delta:
        kept.append(np.argsort(agv)[-1 - len(kept)])
    inside = [sum(variances[i] * row[i] ** power for i in kept) for row in vectors]
    return np.argsort(inside)[-len(kept) :].tolist()


def distances_without(X, y, pooled=True):
    A, B = (X[y == label] for label in set(y))
    S = np.cov(A.T) + np.cov(B.T) if pooled else np.diag(A.var(0) + B.var(0))
    keep = ~np.eye(X.shape[1], dtype=bool)
    return np.array(
        [
            spatial.distance.mahalanobis(A.mean(0)[k], B.mean(0)[k], np.linalg.inv(S[k][:, k]))
            for k in keep
        ]
    )


def cut(X, y, pick):
    order = VariableSubsetSelector().fit(X, y).order_
    return order[: pick([lda_loo_error(X[:, order[: n + 1]], y) for n in range(len(order))]) + 1]


def covariances(X, y):
    return [np.cov(np.hstack(X[y == label])) for label in sorted(set(y))]


def by_whitening(X, y):
    A, B = covariances(X, y)
    white = linalg.inv(linalg.sqrtm(A + B))
    return (white @ np.linalg.eigh(white @ A @ white)[1]).T


def svm(W, X, y, train, test, *steps, power=lambda x: np.log(x.var(-1))):
    F = np.array([power(W @ trial) for trial in X])
    return (
        make_pipeline(*steps, SVC(kernel="linear")).fit(F[train], y[train]).score(F[test], y[test])
    )


def by_svd(X, train, k, centre=True):
    centred = (X - centre * X[train].mean(axis=0)).swapaxes(0, 1)
    return np.einsum("cnt,ckt->nck", centred, np.linalg.svd(centred[:, train])[2][:, :k])


def forward(score, n, pick):
    order = []
    for _ in range(n):
        left = [c for c in range(n) if c not in order]
        order.append(left[pick(np.array([score([*order, c]) for c in left]))])
    return np.array(order), np.array([score(order[: k + 1]) for k in range(n)])


def dominated(a, b):
    return all(b <= a) and any(b < a)


def swap_one(subset, n, rng, fresh=True):
    new = rng.integers(n)
    while fresh and new in subset:
        new = rng.integers(n)
    return [*np.delete(subset, rng.integers(len(subset))), new]


def breed(costs, population, n_features, n_generations, rng, fault=None):
    def sort(subsets):
        scores = costs(subsets)
        beaten_by = [sum(dominated(a, b) for b in scores) for a in scores]
        extreme = np.isin(range(len(scores)), scores.argmin(axis=0)) & (fault != "no crowding")
        order = np.lexsort([~extreme, beaten_by])
        return np.array(subsets)[order[::-1] if fault == "worst first" else order]

    def parent(old):
        if fault == "the same parents":
            return old[rng.integers(2)]
        return old[min(rng.choice(len(old), 1 if fault == "no tournament" else 2))]

    history = [sort(population)]
    for _ in range(n_generations - 1 + (fault == "one more")):
        old = history[-1]
        crossed = [KIT["crossover"](parent(old), parent(old), rng) for _ in old]
        children = [swap_one(child, n_features, rng) for child in crossed]
        history.append(sort(children if fault == "parents go" else [*old, *children])[: len(old)])
    return history


def person_by_person(model, X, y, subjects, runs, folds=None, sort=np.unique):
    folds = folds or LeaveOneGroupOut()
    each = [subjects == subject for subject in sort(subjects)]
    return [
        cross_val_score(model, X[i], y[i], cv=folds.split(X[i], y[i], runs[i])).mean() for i in each
    ]


def by_search(X, y, X_test, sizes, classifier, folds=2):
    model = make_pipeline(SelectKBest(welch_t_scores), classifier)
    grid = {"selectkbest__k": sizes}
    return (
        GridSearchCV(model, grid, cv=KFold(folds), scoring="balanced_accuracy")
        .fit(X, y)
        .predict(X_test)
    )


def by_logm(covariances, reference, log=linalg.logm):
    root = linalg.inv(linalg.sqrtm(reference))
    logs = [log(root @ each @ root) for each in covariances]
    return [[*np.diag(each), *2**0.5 * each[np.tril_indices(len(each), -1)]] for each in logs]


def by_t_tests(gains, n_people, rng, bar=0.025):
    studies = rng.choice(gains, (1000, n_people))
    return np.mean(stats.ttest_1samp(studies, 0, axis=1, alternative="greater").pvalue < bar)


def two_leads(scores, people, rival, choose_again=False):
    ours, theirs = scores.loc[people].mean(), scores[~scores.index.isin(people)].mean()
    elsewhere = theirs.max() if choose_again else theirs[ours.idxmax()]
    return [ours.idxmax(), ours.max() - ours[rival], elsewhere - theirs[rival]]


def bonferroni(a, b, n, ddof=1, law=stats.t):
    extra = [len(a) - 1] * (law is stats.t)
    return law.interval(1 - 0.05 / n, *extra, np.mean(a - b), stats.sem(a - b, ddof=ddof))


def group_gap(X, y):
    return pd.DataFrame(X).groupby(y).mean().diff().iloc[1].abs()


def spread(Z, k, rng):
    return rng.permutation(np.arange(Z.shape[1]) < k) * rng.choice([-1, 1], Z.shape[1])


def copy_and_weaker(y, rng):
    return np.outer(rng.normal(2.0 * y), [1, -1, 0]) + np.outer(rng.normal(1.8 * y), [0, 0, 1])


def two_and_a_partner(y, rng):
    shared, own = rng.standard_normal((2, len(y)))
    return np.column_stack([y + shared, y + own, shared + 0.1 * own])


def by_lfilter(chunks, sos, wait=False, keep=True):
    b, a = signal.sos2tf(sos)
    past = []
    for chunk in list(chunks) if wait else chunks:
        past = [*past[-1 + keep * (1 - len(past)) :], chunk]
        yield signal.lfilter(b, a, np.hstack(past))[:, -chunk.shape[1] :]


def from_all_so_far(chunks, starts, length, late=0, one_each=False):
    past, left = [], list(starts)
    for chunk in chunks:
        past.append(chunk)
        ready = [s for s in left if s + length + late <= np.hstack(past).shape[1]]
        for start in ready[: 1 if one_each else None]:
            left.remove(start)
            yield np.hstack(past)[:, start : start + length]
    yield from (np.hstack(past)[:, s : s + length] for s in left)


def rows_times_columns(flashes, total="sum"):
    sums = pd.DataFrame(flashes).groupby(0)[1].agg(total).to_numpy()
    return np.outer(special.softmax(sums[6:]), special.softmax(sums[:6]))


def by_scaler(calibration, test, seen=None):
    scaler = StandardScaler().fit(calibration if seen is None else seen)
    return [scaler.transform(calibration), scaler.transform(test)]


def by_sqrtm(calibration, test, seen=None):
    root = linalg.inv(linalg.sqrtm(np.mean(calibration if seen is None else seen, axis=0)))
    return [[root @ each @ root for each in part] for part in (calibration, test)]


# For each exercise: right answers, and wrong ones.
def by_pivot(table, a="t", b="random", test=stats.ttest_rel):
    wide = table.pivot(index="subject", columns="ranking", values="score")
    return wide[a].mean() - wide[b].mean(), *test(wide[a], wide[b]).confidence_interval()


ANSWERS = {
    "lead_of_t": (
        [by_pivot, lambda table: list(by_pivot(table))],
        [lambda table: by_pivot(table, "random", "t"), lambda t: by_pivot(t, test=stats.ttest_ind)],
    ),
    "people_folds": (
        [
            lambda s, n: GroupKFold(n).split(s, groups=s),
            lambda s, n: [(~np.isin(s, p), np.isin(s, p)) for p in np.array_split(np.unique(s), n)],
        ],
        [
            lambda s, n: list(GroupKFold(2).split(s, groups=s)),
            lambda s, n: [(np.arange(len(s)), b) for _, b in GroupKFold(n).split(s, groups=s)],
        ],
    ),
    "standardise": (
        [by_scaler, lambda a, b: [(x - a.mean(0)) / pd.DataFrame(a).std().values for x in (a, b)]],
        [lambda a, b: by_scaler(a, b, np.vstack([a, b])), lambda a, b: by_scaler(a, b, b)],
    ),
    "recentre": (
        [by_sqrtm, lambda a, b: tuple(map(np.array, by_sqrtm(a, b)))],
        [
            lambda a, b: by_sqrtm(a, b, np.vstack([a, b])),
            lambda a, b: (a - a.mean(0), b - a.mean(0)),
        ],
    ),
    "filtered": (
        [by_lfilter, lambda chunks, sos: map(np.array, by_lfilter(chunks, sos))],
        [
            partial(by_lfilter, wait=True),
            partial(by_lfilter, keep=False),
            lambda *given: list(by_lfilter(*given)),
        ],
    ),
    "windows": (
        [from_all_so_far, lambda *given: map(np.copy, from_all_so_far(*given))],
        [partial(from_all_so_far, late=1), lambda *given: list(from_all_so_far(*given))],
    ),
    "letter_chances": (
        [rows_times_columns, lambda flashes: rows_times_columns(flashes).tolist()],
        [
            partial(rows_times_columns, total="last"),
            lambda flashes: rows_times_columns(flashes).ravel(),
        ],
    ),
    "score_each_person": (
        [person_by_person, lambda *given: pd.Series(person_by_person(*given))],
        [
            partial(person_by_person, folds=GroupKFold(2)),
            partial(person_by_person, sort=pd.unique),
            lambda model, X, y, subjects, runs: [
                model.fit(X[runs != runs[0]], y[runs != runs[0]]).score(X[i], y[i])
                for i in subjects == np.unique(subjects)[:, None]
            ],
        ],
    ),
    "mean_gain": (
        [
            lambda a, b: (np.mean(a - b), *stats.ttest_rel(a, b).confidence_interval()),
            lambda a, b: np.array([a.mean() - b.mean(), *bonferroni(a, b, 1)]),
        ],
        [
            lambda a, b: (np.mean(a - b), *stats.ttest_ind(a, b).confidence_interval()),
            lambda a, b: (np.mean(a - b), *bonferroni(a, b, 1, law=stats.norm)),
        ],
    ),
    "tuned_decoder": (
        [by_search, lambda *given: by_search(*given).tolist()],
        [
            partial(by_search, folds=5),
            lambda X, y, X_test, sizes, model: by_search(X, y, X_test, sizes[:1], model),
        ],
    ),
    "lead_elsewhere": (
        [two_leads, lambda *given: tuple(two_leads(*given))],
        [partial(two_leads, choose_again=True), lambda *given: two_leads(*given)[::-1]],
    ),
    "tangent_vectors": (
        [by_logm, tangent_space],
        [
            lambda *given: unupper(tangent_space(*given)).reshape(5, -1),
            partial(by_logm, log=lambda x: np.log(abs(x))),
            lambda X, mean: by_logm(X, X.mean(0)),
        ],
    ),
    "share_of_successes": (
        [by_t_tests, lambda g, n, rng: np.mean([by_t_tests(g, n, rng) for _ in range(2)])],
        [
            partial(by_t_tests, bar=0.05),
            lambda g, n, rng: by_t_tests(g * np.sign(g.mean()), n, rng),
            lambda g, n, rng: by_t_tests(g, len(g), rng),
        ],
    ),
    "misleading_features": (
        [copy_and_weaker, two_and_a_partner],
        [lambda y, rng: rng.normal(np.outer(y, [2, 2, 0])), lambda y, rng: rng.normal(y)],
    ),
    "people_needed": (
        [
            lambda g, d: math.ceil(7.84 * np.var(g, ddof=1) / d**2),
            lambda g, d: next(n for n in range(1, 9999) if 2.8 * pd.Series(g).std() / n**0.5 <= d),
        ],
        [
            lambda g, d: math.ceil(7.84 * np.var(g) / d**2),
            lambda g, d: math.ceil(2.8 * g.std() / d),
        ],
    ),
    "shrunk_weights": (
        [
            lambda X, y, g: LDA(solver="lsqr", shrinkage=g).fit(X, y).coef_[0],
            lambda X, y, g: 3 * KIT["shrunk_weights"](X, y, g),
        ],
        [
            lambda X, y, g: LDA(solver="lsqr", shrinkage=1 - g).fit(X, y).coef_[0],
            lambda X, y, g: LDA().fit(X, y).coef_[0],
        ],
    ),
    "plant_signal": (
        [
            lambda Z, y, k, s, rng: Z + np.outer(y - 0.5, spread(Z, k, rng) * s / k**0.5),
            lambda Z, y, k, s, rng: (Z - np.outer(y == 0, spread(Z, k, rng) * s / k**0.5)).tolist(),
        ],
        [
            lambda Z, y, k, s, rng: Z + np.outer(2 * y - 1, spread(Z, k, rng) * s / k**0.5),
            lambda Z, y, k, s, rng: Z + np.outer(y, spread(Z, k + 1, rng) * s / k**0.5),
        ],
    ),
    "class_gap": (
        [
            lambda X, y: group_gap(X, y) / pd.DataFrame(X).std(),
            lambda X, y: list(group_gap(StandardScaler().fit_transform(X), y)),
        ],
        [lambda X, y: group_gap(X, y) / X.var(0), lambda X, y: group_gap(X, y) / X[y == 0].std(0)],
    ),
    "lucky_accuracy": (
        [
            lambda n: stats.binom(n, 0.5).isf(0.05) / n,
            lambda n: np.argmax(stats.binom.cdf(range(n), n, 0.5) >= 0.95) / n,
        ],
        [lambda n: stats.binom.ppf(0.975, n, 0.5) / n, lambda n: 0.95],
    ),
    "false_labels": (
        [
            lambda y, runs, rng: pd.Series(y).groupby(runs).transform(rng.permutation),
            lambda y, runs, rng: y[np.lexsort([rng.random(len(y)), runs])][
                np.argsort(np.argsort(runs, kind="stable"))
            ].tolist(),
        ],
        [
            lambda y, runs, rng: rng.choice(y, len(y)),
            lambda y, runs, rng: np.concatenate(
                [rng.permutation(y[runs == r]) for r in np.unique(runs)]
            ),
            lambda y, runs, rng: KIT["false_labels"](y, runs, np.random.default_rng(0)),
        ],
    ),
    "p_value": (
        [
            lambda s, null: np.mean([x >= s for x in [s, *null]]),
            lambda s, null: 1 - sum(null < s) / (len(null) + 1),
        ],
        [lambda s, null: (1 + sum(null >= s)) / len(null), lambda s, null: np.mean(null <= s)],
    ),
    "scalp_signal": (
        [np.dot, lambda g, s: sum(np.outer(a, b) for a, b in zip(g.T, s))],
        [lambda g, s: s.T @ g.T, lambda g, s: s @ g, lambda g, s: g[:, :1] * s.sum(0)],
    ),
    "average_reference": (
        [
            lambda d: [row - sum(d) / len(d) for row in d],
            lambda d: (np.eye(len(d)) - 1 / len(d)) @ d,
        ],
        [lambda d: d - d[0], lambda d: d - np.median(d, axis=0)],
    ),
    "alias": (
        [lambda f, fs: min(f % fs, -f % fs), lambda f, fs: abs(math.remainder(f, fs))],
        [lambda f, fs: f % (fs / 2), lambda f, fs: abs(f - fs)],
    ),
    "subtract_baseline": (
        [lambda X, t: X - X[..., :5].mean(2)[..., None], lambda X, t: (X.T - X.T[t < 0].mean(0)).T],
        [lambda X, t: X - X[..., :1], lambda X, t: X - X[..., t < 0].mean((0, 2), keepdims=True)],
    ),
    "best_correlation": (
        [
            lambda d: np.sort(np.corrcoef(d))[:, -2],
            lambda d: [max(np.delete(row, i)) for i, row in enumerate(np.corrcoef(d))],
        ],
        [lambda d: np.corrcoef(d).min(1), lambda d: np.sort(np.cov(d))[:, -2]],
    ),
    "regress_out": (
        [
            lambda d, e: [x - np.polyval(np.polyfit(e, x, 1), e) for x in d],
            lambda d, e: d - LinearRegression().fit(e[:, None], d.T).predict(e[:, None]).T,
        ],
        [lambda d, e: d - np.outer(d @ e, e), lambda d, e: d - np.mean(d @ e) / (e @ e) * e],
    ),
    "power_change": (
        [
            lambda a, b: (np.var(a) - np.var(b)) / np.var(b) * 100,
            lambda a, b: 100 * pd.Series(a).var() / pd.Series(b).var() - 100,
        ],
        [
            lambda a, b: 100 * (a.var() - b.var()) / a.var(),
            lambda a, b: 100 * (a @ a / (b @ b) - 1),
        ],
    ),
    "amplitudes": (
        [lambda w: spectrum(w)[:, 1:41], lambda w: [2 * spectrum(x)[1:41] / len(x) for x in w]],
        [lambda w: spectrum(w)[:, 2:42], lambda w: -spectrum(w)[:, 1:41], lambda w: 0 * w[:, :40]],
    ),
    "welch_t": (
        [
            lambda A, B: abs(A.mean(0) - B.mean(0)) / np.hypot(stats.sem(A), stats.sem(B)),
            lambda A, B: [abs(stats.ttest_ind(a, b, equal_var=False)[0]) for a, b in zip(A.T, B.T)],
        ],
        [
            lambda A, B: abs(A.mean(0) - B.mean(0)) / (stats.sem(A) + stats.sem(B)),
            lambda A, B: abs(A.mean(0) - B.mean(0)),
        ],
    ),
    "rank_by_t": (
        [
            lambda X, y: np.argsort(t_sum(X, y))[::-1],
            lambda X, y: pd.Series(t_sum(X, y)).sort_values(ascending=False).index,
        ],
        [
            lambda X, y: np.argsort(-t_sum(X, y, np.square)),
            lambda X, y: stats.rankdata(-t_sum(X, y)) - 1,
        ],
    ),
    "correlation_sum": (
        [
            lambda X: pd.DataFrame(X).corr().sum(),
            lambda X: stats.zscore(X).T @ stats.zscore(X).sum(1) / len(X),
        ],
        [lambda X: np.corrcoef(X.T).mean(0), lambda X: -np.corrcoef(X.T).sum(0)],
    ),
    "training_rows": (
        [lambda t, out: [x not in out for x in t], lambda t, out: ~pd.Series(t).isin(out)],
        [lambda t, out: [int(x not in out) for x in t], lambda t, out: t != out[0]],
    ),
    "nested_score": (
        [
            lambda *given: np.mean(by_folds(*given, np.sort)),
            lambda X, y, folds, model, k: cross_val_score(
                make_pipeline(SelectKBest(welch_t_scores, k=k), model),
                X,
                y,
                cv=folds,
                scoring="balanced_accuracy",
            ).mean(),
        ],
        [
            lambda *given: max(by_folds(*given)),
            lambda *given: np.mean(by_folds(*given, lambda best: best[1:])),
        ],
    ),
    "mahalanobis": (
        [
            lambda g, S: math.sqrt(g.T.dot(np.linalg.inv(S)).dot(g)),
            lambda g, S: np.linalg.norm(np.linalg.solve(np.linalg.cholesky(S), g)),
        ],
        [
            lambda g, S: np.sqrt(abs(g @ (1 / S) @ g)),
            lambda g, S: np.linalg.norm(np.linalg.solve(S, g)),
        ],
    ),
    "components_to_keep": (
        [
            lambda agv, d: len(listed(agv, np.eye(12), agv, d)),
            lambda agv, d: 1 + sum(np.cumsum(sorted(agv, reverse=True)) <= d * sum(agv)),
        ],
        [lambda agv, d: sum(agv > d), lambda agv, d: round(d * len(agv))],
    ),
    "truncated_variance": (
        [lambda v, V: np.diag(V @ np.diag(v) @ V.T), lambda v, V: (V * V * v).sum(1)],
        [lambda v, V: V**2 @ v**2, lambda v, V: (V * V * v).sum(0)],
    ),
    "best_size": (
        [lambda e: e.index(min(e)) + 1, lambda e: min(range(len(e)), key=lambda i: e[i]) + 1],
        [lambda e: e.index(min(e)), lambda e: np.argmax(e) + 1],
    ),
    "shortlist": (
        [listed, lambda *given: np.sort(listed(*given))],
        [lambda *given: listed(*given, power=1), lambda v, V, agv, d: listed(v, V, v, d)],
    ),
    "rank_by_drop": (
        [
            lambda X, y: np.argsort(distances_without(X, y)),
            lambda X, y: list(np.argsort(9 - distances_without(X, y) ** 2)[::-1]),
        ],
        [lambda X, y: np.argsort(distances_without(X, y, False)), distances_without],
    ),
    "choose_variables": (
        [
            lambda X, y: sorted(cut(X, y, np.argmin)),
            lambda X, y: VariableSubsetSelector().fit(X, y).get_support(True),
        ],
        [
            lambda X, y: cut(X, y, lambda e: len(e) - 1 - np.argmin(e[::-1])),
            lambda X, y: VariableSubsetSelector(None).fit(X, y).get_support(True),
        ],
    ),
    "laplacian": (
        [
            lambda c, N, d: c - sum(x / r for x, r in zip(N, d)) / sum(1 / d),
            lambda c, N, d: np.average(c - N, 0, 1 / d),
        ],
        [lambda c, N, d: np.average(N, 0, 1 / d), lambda c, N, d: c - np.average(N, 0, d**-2)],
    ),
    "power_share": (
        [
            lambda w, A, B: 1 / (1 + (w @ B @ w) / (w @ A @ w)),
            lambda w, A, B: np.sum(np.outer(w, w) * A) / np.sum(np.outer(w, w) * (A + B)),
        ],
        [lambda w, A, B: w @ A @ w, lambda w, A, B: A.trace() / (A + B).trace()],
    ),
    "log_power": (
        [lambda X: 2 * np.log(X.std(-1)), lambda X: [np.log(np.diag(np.cov(x))) for x in X]],
        [lambda X: np.log(X.var(1)), lambda X: np.log(X**2).mean(2)],
    ),
    "csp_filters": (
        [by_whitening, lambda X, y: -3 * linalg.eigh(*covariances(X, y))[1].T],
        [
            lambda X, y: np.linalg.eigh(covariances(X, y)[0])[1].T,
            lambda X, y: CSP(5).fit(X, y).patterns_,
        ],
    ),
    "spatial_pipeline": (
        [
            lambda *given: svm(*given, PCA(0.9)),
            lambda *given: svm(*given, PCA(0.9), power=lambda x: np.log(np.diag(x @ x.T))),
        ],
        [
            lambda *given: svm(*given, StandardScaler(), PCA(0.9)),
            lambda W, X, y, a, b: svm(W, X, y, a, a, PCA(0.9)),
        ],
    ),
    "ninety_percent": (
        [
            lambda v: np.searchsorted(np.cumsum(v) / sum(v), 0.9) + 1,
            lambda v: next(k for k in range(99) if sum(v[:k]) >= 0.9 * sum(v)),
        ],
        [lambda v: sum(v > 0.1 * v[0]), lambda v: round(0.9 * len(v))],
    ),
    "auc": (
        [
            lambda t, o: np.mean([a > b for a, b in product(t, o)]),
            lambda t, o: roc_auc_score([1] * len(t) + [0] * len(o), [*t, *o]),
        ],
        [lambda t, o: np.mean(t > o[: len(t)]), lambda t, o: np.mean(t > 0)],
    ),
    "soft_threshold": (
        [
            lambda M, a: np.where(abs(M) > a, M - a * np.sign(M), 0),
            lambda M, a: np.maximum(M - a, 0) + np.minimum(M + a, 0),
        ],
        [lambda M, a: M - a * np.sign(M), lambda M, a: np.clip(M, -a, a)],
    ),
    "peaks": (
        [
            lambda x: signal.argrelmax(x)[0],
            lambda x: [i for i in range(1, len(x) - 1) if x[i - 1] < x[i] > x[i + 1]],
        ],
        [
            lambda x: [i for i in range(1, len(x) - 1) if x[i - 1] <= x[i] >= x[i + 1]],
            lambda x: signal.find_peaks(x)[0],
        ],
    ),
    "elect": (
        [
            lambda s: max(range(10), key=lambda i: (list(s.argmax(1)).count(i), s[:, i].sum())),
            lambda s: np.argmax(1000 * (s == s.max(1, keepdims=True)).sum(0) + s.sum(0)),
        ],
        [lambda s: s.max(0).argmax(), lambda s: s[0].argmax()],
    ),
    "channelwise_pca": (
        [
            by_svd,
            lambda X, train, k: np.swapaxes(
                [PCA(k).fit(x[train]).transform(x) for x in X.swapaxes(0, 1)], 0, 1
            ),
        ],
        [
            lambda *given: by_svd(*given, centre=False),
            lambda X, train, k: by_svd(X, train, k)[train],
        ],
    ),
    "greedy": (
        [
            lambda score, n: forward(score, n, np.argmax),
            lambda score, n: forward(score, n, lambda s: np.argsort(s)[-1]),
        ],
        [
            lambda score, n: forward(score, n, np.argmin),
            lambda score, n: forward(score, n, np.argmax)[0],
        ],
    ),
    "unlift": (
        [
            lambda a, d: [x + s * y / 2 for x, y in zip(a, d) for s in (-1, 1)],
            lambda a, d: np.repeat(a, 2) + np.kron(d, [-0.5, 0.5]),
        ],
        [lambda a, d: np.repeat(a, 2) + np.kron(d, [0.5, -0.5]), lambda a, d: np.repeat(a, 2)],
    ),
    "kappa": (
        [
            lambda y, p: 1 - np.mean(y != p) / np.mean(y[:, None] != p),
            lambda y, p: (
                (np.mean(y == p) - (luck := np.bincount(y) @ np.bincount(p) / 3600)) / (1 - luck)
            ),
        ],
        [
            lambda y, p: np.mean(y == p) - np.mean(y[:, None] == p),
            lambda y, p: np.corrcoef(y, p)[0, 1],
        ],
    ),
    "on_front": (
        [
            lambda c: [not any(dominated(a, b) for b in c) for a in c],
            lambda c: ~((c[:, None] <= c).all(2) & (c[:, None] != c).any(2)).any(0),
        ],
        [lambda c: (c == c.min(0)).any(1), lambda c: (c[:, None] <= c).all(2).sum(0) == 1],
    ),
    "crowding": (
        [
            lambda f: [sum(abs(b - a) / abs(f[-1] - f[0])) for a, b in zip(f, f[2:])],
            lambda f: abs(2 * np.gradient(f / np.ptp(f, 0), axis=0)).sum(1)[1:-1],
        ],
        [
            lambda f: np.linalg.norm((f[2:] - f[:-2]) / np.ptp(f, 0), axis=1),
            lambda f: abs(np.diff(f / np.ptp(f, 0), axis=0)).sum(1)[1:],
        ],
    ),
    "crossover": (
        [
            lambda a, b, rng: rng.permutation(list({*a, *b}))[: len(a)].tolist(),
            lambda a, b, rng: pd.unique(rng.permutation([*a, *b]))[: len(a)],
        ],
        [lambda a, b, rng: np.r_[a[:3], b[3:]], lambda a, b, rng: rng.choice(np.union1d(a, b), 6)],
    ),
    "mutate": (
        [
            swap_one,
            lambda s, n, rng: np.where(
                s == rng.choice(s), rng.choice(list(set(range(n)) - set(s))), s
            ),
        ],
        [
            lambda *given: swap_one(*given, fresh=False),
            lambda s, n, rng: [*s[1:], max(set(range(n)) - set(s))],
        ],
    ),
    "evolve": (
        [breed, lambda *given: np.array(breed(*given))],
        [
            partial(breed, fault=fault)
            for fault in (
                "worst first",
                "parents go",
                "one more",
                "no tournament",
                "no crowding",
                "the same parents",
            )
        ],
    ),
    "half_width": (
        [
            lambda x: np.ptp(stats.ttest_1samp(x, 0).confidence_interval()) / 2,
            lambda x: -stats.t.ppf(0.025, len(x) - 1) * x.std() / (len(x) - 1) ** 0.5,
        ],
        [lambda x: stats.t.ppf(0.975, len(x)) * stats.sem(x), stats.sem],
    ),
    "agreement": (
        [
            lambda m: 1 - pd.DataFrame(m).var().mean() / m.var(),
            lambda m: 1 - np.mean([a != b for a, b in combinations(m, 2)]) / (2 * m.var()),
        ],
        [lambda m: np.mean([a == b for a, b in combinations(m, 2)]), lambda m: m.all(0).mean()],
    ),
    "winner": (
        [
            lambda s, who: max(s, key=lambda m: s[m][who].sum()),
            lambda s, who: s.columns[s[s.index.isin(who)].to_numpy().mean(0).argmax()],
        ],
        [lambda s, who: s.loc[who].max().idxmax(), lambda s, who: s.loc[who].mean().argmax()],
    ),
    "paired_interval": (
        [bonferroni, lambda *given: np.array(bonferroni(*given))],
        [
            lambda *given: bonferroni(*given, ddof=0),
            lambda *given: bonferroni(*given, law=stats.norm),
        ],
    ),
}


def test_every_exercise_has_answers_here_or_is_a_lab():
    assert set(ANSWERS) | LABS == set(all_exercises())


@pytest.mark.parametrize("name", ANSWERS)
def test_right_answers_pass_and_wrong_ones_get_a_hint(name):
    right, wrong = (
        [_judge(each, all_exercises()[name]) for each in kind] for kind in ANSWERS[name]
    )
    assert right == ["correct"] * len(right) and len(right) >= 2
    assert [verdict[:5] for verdict in wrong] == ["hint:"] * len(wrong) and len(wrong) >= 2
