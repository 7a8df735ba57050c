"""Writes what scikit-learn and SciPy give on small seeded data to test/fixtures/peers.

The tests read these files, so they need no Python. To add a fixture, add a function to FIXTURES.
"""

import json
from pathlib import Path

import numpy
import scipy
import sklearn
from scipy.spatial.distance import cdist
from sklearn.cluster import KMeans, MiniBatchKMeans
from sklearn.preprocessing import StandardScaler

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


FIXTURES = [kmeans, mini_batch, standard_scaler, distances]

FOLDER.mkdir(parents=True, exist_ok=True)
for fixture in FIXTURES:
    source = f"scikit-learn {sklearn.__version__}, SciPy {scipy.__version__}"
    content = {"source": source, "data": fixture(numpy.random.default_rng(0))}
    text = json.dumps(content, default=lambda array: array.tolist(), separators=(",", ":"))
    (FOLDER / f"{fixture.__name__.replace('_', '-')}.json").write_text(text + "\n")
