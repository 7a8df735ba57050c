"""Writes what scikit-learn and SciPy give on small seeded data to test/fixtures/peers.

The tests read these files, so they need no Python. To add a fixture, add a function to FIXTURES.
"""

import json
from pathlib import Path

import numpy
import scipy
import sklearn
from scipy.spatial.distance import cdist
from sklearn import metrics as scores
from sklearn.cluster import KMeans, MiniBatchKMeans
from sklearn.model_selection import GridSearchCV, KFold, TimeSeriesSplit, cross_val_score
from sklearn.neighbors import NearestCentroid
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler, Normalizer, PolynomialFeatures, StandardScaler

FOLDER = Path(__file__).parent.parent / "test" / "fixtures" / "peers"


def kmeans(random):
    cases = []
    for columns, k, iterations, tol, weighted in [
        (2, 4, 300, 0, False),
        (3, 5, 2, 0, True),
        (7, 6, 300, 1e-2, False),
        (11, 3, 300, 0, True),
    ]:
        x = random.normal(size=(90, columns)).round(3)
        weights = random.uniform(0.1, 3, len(x)).round(2) if weighted else None
        model = KMeans(k, init=x[:k], n_init=1, max_iter=iterations, tol=tol)
        model.fit(x, sample_weight=weights)
        cases.append(
            {
                "x": x,
                "weights": weights,
                "options": {"init": x[:k], "iterations": iterations, "convergenceThreshold": tol},
                "centroids": model.cluster_centers_,
                "labels": model.labels_,
                "cost": model.inertia_,
                "distances": model.transform(x[:3]),
            }
        )
    return cases


def mini_batch(random):
    batches = random.normal(size=(4, 25, 3)).round(3)
    init = batches[0][:4]
    model = MiniBatchKMeans(4, init=init, n_init=1, reassignment_ratio=0)
    after = [model.partial_fit(batch).cluster_centers_.copy() for batch in batches]
    return {"init": init, "batches": batches, "centroids": after}


def standard_scaler(random):
    x = (random.normal(size=(30, 4)) * [1, 100, 0.01, 5] + [0, 5, -3, 1000]).round(5)
    weights = random.uniform(0, 2, len(x)).round(2)
    model = StandardScaler().fit(x, sample_weight=weights)
    uncentered = StandardScaler(with_mean=False).fit(x, sample_weight=weights)
    return {
        "x": x,
        "weights": weights,
        "means": model.mean_,
        "deviations": model.scale_,
        "scaled": model.transform(x[:5]),
        "uncentered": uncentered.transform(x[:5]),
    }


def distances(random):
    a, b = random.normal(size=(4, 7)).round(3), random.normal(size=(3, 7)).round(3)
    bits = random.integers(0, 2, (5, 12))
    names = {
        "euclidean": "euclidean",
        "squared-euclidean": "sqeuclidean",
        "manhattan": "cityblock",
        "chebyshev": "chebyshev",
        "cosine": "cosine",
    }
    return {
        "a": a,
        "b": b,
        "byName": {ours: cdist(a, b, theirs) for ours, theirs in names.items()},
        "minkowski3": cdist(a, b, "minkowski", p=3),
        "bits": bits,
        "jaccard": cdist(bits, bits, "jaccard"),
    }


def preprocessing(random):
    x = (random.normal(size=(12, 4)) * (random.random((12, 4)) < 0.7)).round(2)
    x[3] = 0
    polynomials = []
    for degree, interaction_only, bias in [(2, False, True), (4, False, False), (3, True, True)]:
        model = PolynomialFeatures(degree, interaction_only=interaction_only, include_bias=bias)
        polynomials.append(
            {
                "options": {
                    "degree": degree,
                    "interactionOnly": interaction_only,
                    "includeBias": bias,
                },
                "terms": model.fit_transform(x[:4]),
                "names": model.get_feature_names_out(),
            }
        )
    return {
        "x": x,
        "minMax": MinMaxScaler((-1, 3)).fit(x[:8]).transform(x),
        "normalized": {norm: Normalizer(norm).transform(x) for norm in ["l1", "l2", "max"]},
        "polynomials": polynomials,
    }


def metrics(random):
    rows = 40
    weights = random.uniform(0, 2, rows).round(2)
    truth, prediction = random.integers(0, 4, rows), random.integers(1, 5, rows)
    prediction[::2] = numpy.maximum(1, truth[::2])
    chances = random.multinomial(20, [0.25] * 4, rows) / 20
    amounts = random.normal(5, 2, (2, rows)).round(2)
    cases = []

    def add(name, peer, a, b, options={}, **theirs):
        for w in [None, weights]:
            value = peer(arrays[a], arrays[b], sample_weight=w, **theirs)
            cases.append([name, a, b, options, w is not None, value])

    arrays = {
        "truth": truth,
        "prediction": prediction,
        "isHigh": truth > 1,
        "saidHigh": prediction > 1,
        "chances": chances,
        "chance": chances[:, 0],
        "amounts": amounts[0],
        "estimates": amounts[1],
    }
    add("accuracy", scores.accuracy_score, "truth", "prediction")
    for name in ["precision", "recall", "f1"]:
        peer = getattr(scores, f"{name}_score")
        add(name, peer, "isHigh", "saidHigh")
        add(name, peer, "isHigh", "saidHigh", {"positive": False}, pos_label=False)
        for average in ["macro", "weighted", "micro"]:
            options = {"average": average}
            add(name, peer, "truth", "prediction", options, zero_division=0, **options)
    add("rocAuc", scores.roc_auc_score, "isHigh", "chance")
    for options in [{"average": "macro"}, {"average": "weighted"}]:
        add("rocAuc", scores.roc_auc_score, "truth", "chances", options, multi_class="ovr", **options)
    add("logLoss", scores.log_loss, "isHigh", "chance")
    add("logLoss", scores.log_loss, "truth", "chances")
    add("meanSquaredError", scores.mean_squared_error, "amounts", "estimates")
    add("rootMeanSquaredError", scores.root_mean_squared_error, "amounts", "estimates")
    add("meanAbsoluteError", scores.mean_absolute_error, "amounts", "estimates")
    add("r2", scores.r2_score, "amounts", "estimates")
    gains, order = random.integers(0, 4, (5, 8)), random.permuted(numpy.tile(range(8), (5, 1)), axis=1)
    return {
        "arrays": arrays,
        "weights": weights,
        "cases": cases,
        "adjustedRandIndex": scores.adjusted_rand_score(truth, prediction),
        "confusion": scores.confusion_matrix(truth, prediction),
        "report": scores.classification_report(truth, prediction, output_dict=True, zero_division=0),
        "gains": gains,
        "rankings": order,
        "ndcgAt3": scores.ndcg_score(gains, -order.argsort(axis=1), k=3),
    }


def silhouette(random):
    labels = numpy.append(random.integers(0, 3, 39), 3)
    x = (random.normal(size=(40, 3)) + labels[:, None]).round(2)
    names = {"euclidean": "euclidean", "manhattan": "cityblock", "cosine": "cosine"}
    return {
        "x": x,
        "labels": labels,
        "byName": {
            ours: scores.silhouette_score(x, labels, metric=theirs) for ours, theirs in names.items()
        },
    }


def selection(random):
    x = (random.normal(size=(60, 2)) * [1, 50]).round(2)
    y = numpy.digitize(x[:, 0] ** 2 + x[:, 1] / 100 + random.normal(0, 0.2, 60), [0.3, 1.2])
    folds = KFold(4, shuffle=True, random_state=0)
    model = make_pipeline(PolynomialFeatures(include_bias=False), StandardScaler(), NearestCentroid())
    search = GridSearchCV(model, {"polynomialfeatures__degree": [1, 2, 3]}, cv=folds).fit(x, y)
    return {
        "x": x,
        "y": y,
        "folds": list(folds.split(x)),
        "accuracy": cross_val_score(model, x, y, cv=folds),
        "f1": cross_val_score(model, x, y, cv=folds, scoring="f1_macro"),
        "means": search.cv_results_["mean_test_score"],
        "deviations": search.cv_results_["std_test_score"],
        "bestDegree": search.best_params_["polynomialfeatures__degree"],
        "timeSeries": list(TimeSeriesSplit(3).split(range(14))),
    }


FIXTURES = [
    kmeans,
    mini_batch,
    standard_scaler,
    distances,
    preprocessing,
    metrics,
    silhouette,
    selection,
]

FOLDER.mkdir(parents=True, exist_ok=True)
for fixture in FIXTURES:
    source = f"scikit-learn {sklearn.__version__}, SciPy {scipy.__version__}"
    content = {"source": source, "data": fixture(numpy.random.default_rng(0))}
    text = json.dumps(content, default=lambda array: array.tolist(), separators=(",", ":"))
    (FOLDER / f"{fixture.__name__.replace('_', '-')}.json").write_text(text + "\n")
