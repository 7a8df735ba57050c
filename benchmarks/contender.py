"""One Python contender in a process of its own. It speaks as contender.js does."""

import json
import re
import resource
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path

name, job = sys.argv[1], json.loads(sys.argv[2])
k, iterations, start = job.get("k"), job.get("iterations"), job.get("start")

COMMAND = """
import json, sys
import pandas
from sklearn.cluster import KMeans
points, centroids, iterations, engine = sys.argv[1:]
x = pandas.read_csv(points, sep=" ", header=None, engine=engine).to_numpy()
init = pandas.read_csv(centroids, sep=" ", header=None).to_numpy()[:, 1:]
model = KMeans(len(init), init=init, n_init=1, max_iter=int(iterations), tol=0, copy_x=False)
print(json.dumps(model.fit(x).cluster_centers_.tolist()))
"""


def load():
    import numpy

    return numpy.fromfile(job["data"]["path"]).reshape(-1, job["data"]["columns"])


def prepare_linear(variant):
    import numpy
    from scipy.sparse import csr_matrix
    from sklearn.linear_model import LinearRegression, LogisticRegression
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler
    from sklearn.svm import LinearSVC

    data, y = job["data"], numpy.fromfile(job["targets"]["path"])
    if data.get("isSparse"):
        rows, columns, values = numpy.fromfile(data["path"]).reshape(-1, 3).T
        places = (rows.astype("int32"), columns.astype("int32"))
        x = csr_matrix((values, places), shape=(data["rows"], data["columns"]))
    else:
        x = load()
    if job["task"] == "predictOne":
        model = make_pipeline(StandardScaler(), LinearRegression()).fit(x, y)
        return lambda: [model.predict(row[None])[0] for row in x]

    def fit():
        model = {
            "leastSquares": lambda: LinearRegression(),
            "logistic": lambda: LogisticRegression(solver=variant or "lbfgs"),
            "svm": lambda: LinearSVC(loss="hinge", tol=job["tolerance"], random_state=0),
        }[job["task"]]().fit(x, y)
        return numpy.append(model.intercept_, model.coef_)

    return fit


def prepare_scikit_learn(variant=None):
    if "targets" in job:
        return prepare_linear(variant), version("scikit-learn")
    from sklearn.cluster import KMeans
    from sklearn.preprocessing import StandardScaler

    x = load()

    def lloyd():
        model = KMeans(k, init=x[start], n_init=1, max_iter=iterations, tol=0, algorithm=variant or "lloyd")
        return model.fit(x).cluster_centers_

    tasks = {
        "lloyd": lloyd,
        "cluster": lambda: KMeans(k, n_init=10, random_state=0).fit(x).cluster_centers_,
        "scaleFit": lambda: StandardScaler().fit(x).scale_,
        "scaleTransform": lambda: StandardScaler().fit_transform(x)[-1].copy(),
    }
    return tasks[job["task"]], version("scikit-learn")


def prepare_faiss():
    import faiss

    x = load().astype("float32")

    def lloyd():
        # By default faiss would cluster a sample, which is other work.
        model = faiss.Kmeans(x.shape[1], k, niter=iterations, max_points_per_centroid=len(x))
        model.train(x, init_centroids=x[start])
        return model.centroids

    return lloyd, version("faiss-cpu")


def prepare_pandas(engine):
    words = [sys.executable, "-c", COMMAND, job["points"], job["centroids"], str(iterations), engine]
    versions = f"{version('pandas')} with scikit-learn {version('scikit-learn')}"
    return lambda: json.loads(subprocess.check_output(words)), versions


def peak_megabytes(who):
    if sys.platform == "linux" and who == resource.RUSAGE_SELF:
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 0.001024
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(who).ru_maxrss * unit / 1e6


run, versions = {
    "scikit-learn": prepare_scikit_learn,
    "scikit-learn elkan": lambda: prepare_scikit_learn("elkan"),
    "scikit-learn newton-cholesky": lambda: prepare_scikit_learn("newton-cholesky"),
    "faiss": prepare_faiss,
    "pandas": lambda: prepare_pandas("c"),
    "pandas pyarrow": lambda: prepare_pandas("pyarrow"),
}[name]()
whose = resource.RUSAGE_CHILDREN if job["task"] == "command" else resource.RUSAGE_SELF
if sys.platform == "linux":
    Path("/proc/self/clear_refs").write_text("5")
before = 0 if job["task"] == "command" else peak_megabytes(whose)

for _ in sys.stdin:
    began = time.perf_counter()
    answer = run()
    seconds = time.perf_counter() - began
    result = {
        "seconds": seconds,
        "answer": answer if isinstance(answer, list) else answer.tolist(),
        "megabytes": peak_megabytes(whose) - before,
        "version": versions,
    }
    print(json.dumps(result), flush=True)
