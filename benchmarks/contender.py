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
    from sklearn.decomposition import PCA
    from sklearn.preprocessing import StandardScaler

    x = load()

    def lloyd():
        model = KMeans(k, init=x[start], n_init=1, max_iter=iterations, tol=0, algorithm=variant or "lloyd")
        return model.fit(x).cluster_centers_

    tasks = {
        "lloyd": lloyd,
        "cluster": lambda: KMeans(k, n_init=10, random_state=0).fit(x).cluster_centers_,
        "pca": lambda: PCA(10).fit(x).explained_variance_,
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


def prepare_neighbors():
    x, queries = load()[: job["training"]], load()[job["training"] :]
    if name == "faiss":
        import faiss

        x, queries = x.astype("float32"), queries.astype("float32")
        search = lambda: faiss.knn(queries, x, k)
    elif name == "scipy":
        from scipy.spatial import cKDTree

        # Midpoint splits build twice as quickly as the default, and search no slower here.
        search = lambda: cKDTree(x, balanced_tree=False, compact_nodes=False).query(queries, k, workers=-1)
    else:
        from sklearn.neighbors import NearestNeighbors

        search = lambda: NearestNeighbors(n_neighbors=k, n_jobs=-1).fit(x).kneighbors(queries)
    report = lambda found: found[1][:: job["every"]].ravel()
    return (search, report), version("faiss-cpu" if name == "faiss" else name)


def prepare_forest():
    import numpy
    from sklearn.ensemble import RandomForestClassifier

    x, rest = load()[: job["training"]], load()[job["training"] :]
    y = numpy.fromfile(job["targets"]["path"])[: job["training"]]
    fit = lambda: RandomForestClassifier(n_jobs=-1, random_state=0).fit(x, y)
    return (fit, lambda model: model.predict(rest)), version("scikit-learn")


def prepare_implicit():
    import numpy
    from implicit.cpu.als import AlternatingLeastSquares
    from scipy.sparse import csr_matrix
    from threadpoolctl import threadpool_limits

    # Its documentation asks for this, since it has threads of its own.
    threadpool_limits(1, "blas")
    users, items, ratings = load()[: job["training"]].T
    # It takes confidences, which are 1 + rating. Its penalty is not weighted, so it gets the mean user's.
    x = csr_matrix((1 + ratings.astype("float32"), (users.astype("int32"), items.astype("int32"))))
    penalty = job["lambda"] * job["training"] / job["users"]

    def fit():
        model = AlternatingLeastSquares(job["factors"], penalty, iterations=iterations, random_state=0)
        model.fit(x, show_progress=False)
        return model

    report = lambda model: numpy.append(model.user_factors[: job["judged"]], model.item_factors)
    return (fit, report), version("implicit")


def prepare_mllib():
    import os
    import tempfile

    import pandas
    from pyspark.ml.recommendation import ALS
    from pyspark.sql import SparkSession

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings = {"driver.memory": "8g", "ui.enabled": "false", "ui.showConsoleProgress": "false", "log.level": "ERROR"}
    builder = SparkSession.builder.master("local[*]")
    spark = builder.config(map={f"spark.{key}": value for key, value in settings.items()}).getOrCreate()
    table = pandas.DataFrame(load()[: job["training"]], columns=["user", "item", "rating"])
    with tempfile.TemporaryDirectory() as folder:
        table.astype({"user": "int32", "item": "int32", "rating": "float32"}).to_parquet(f"{folder}/x.parquet")
        x = spark.read.parquet(f"{folder}/x.parquet").repartition(os.cpu_count()).localCheckpoint()
    # A block for each core is quicker than the default ten.
    blocks = {"numUserBlocks": os.cpu_count(), "numItemBlocks": os.cpu_count()}
    als = ALS(rank=job["factors"], maxIter=iterations, regParam=job["lambda"], seed=0, **blocks)

    def report(model):
        sides = [model.userFactors.where(f"id < {job['judged']}"), model.itemFactors]
        return [value for side in sides for row in side.orderBy("id").collect() for value in row.features]

    return (lambda: als.fit(x), report), version("pyspark")


def prepare_spark():
    from pyspark import SparkConf, SparkContext

    quiet = {"spark.ui.showConsoleProgress": False, "spark.log.level": "ERROR"}
    settings = {**job["conf"], **quiet, "spark.jars": job["jar"], "spark.driver.extraClassPath": job["jar"]}
    sc = SparkContext(job["master"], "peer", conf=SparkConf().setAll(settings.items()))
    clustering, parse = sc._jvm.org.apache.spark.mllib.clustering, sc._jvm.ParsePoint()
    init = sc._jvm.java.util.ArrayList()
    for row in load()[start]:
        init.add(parse.call(" ".join(map(str, row))))

    def lloyd():
        # MLlib caches the rows itself, with their norms, if they are not cached yet.
        rows = sc._jsc.textFile(job["points"]).map(parse).rdd()
        model = clustering.KMeans().setK(k).setMaxIterations(iterations).setEpsilon(0.0)
        return model.setInitialModel(clustering.KMeansModel(init)).run(rows)

    report = lambda model: [list(center.toArray()) for center in model.clusterCenters()]
    return (lloyd, report), version("pyspark")


def prepare_reading():
    path = job["data"]["path"]
    if job["task"] == "readLibSVM":
        from sklearn.datasets import load_svmlight_file

        report = lambda read: [len(read[1]), read[1].sum(), read[0].data.sum(), int(read[0].indices.sum())]
        return (lambda: load_svmlight_file(path), report), version("scikit-learn")
    import pandas

    def total(column):
        if column.dtype.kind == "M":
            return float(column.astype("datetime64[ms]").astype("int64").astype(float).sum())
        return float(column.sum() if column.dtype.kind in "ifb" else column.str.len().sum())

    engine = "pyarrow" if name.endswith("pyarrow") else "c"
    report = lambda table: [len(table), *(total(table[own]) for own in table)]
    return (lambda: pandas.read_csv(path, engine=engine, parse_dates=job.get("dates")), report), version("pandas")


def peak_megabytes(who):
    if sys.platform == "linux" and who == resource.RUSAGE_SELF:
        return int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]) * 0.001024
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(who).ru_maxrss * unit / 1e6


prepare = {
    "scikit-learn": prepare_scikit_learn,
    "scikit-learn elkan": lambda: prepare_scikit_learn("elkan"),
    "scikit-learn newton-cholesky": lambda: prepare_scikit_learn("newton-cholesky"),
    "faiss": prepare_faiss,
    "pandas": lambda: prepare_pandas("c"),
    "pandas pyarrow": lambda: prepare_pandas("pyarrow"),
    "implicit": prepare_implicit,
    "Spark MLlib": prepare_mllib,
}
by_task = {
    "spark": prepare_spark,
    "forest": prepare_forest,
    "neighbors": prepare_neighbors,
    "readCsv": prepare_reading,
    "readLibSVM": prepare_reading,
}
prepared, versions = (by_task.get(job["task"]) or prepare[name])()
run, report = prepared if isinstance(prepared, tuple) else (prepared, lambda result: result)
whose = resource.RUSAGE_CHILDREN if job["task"] == "command" else resource.RUSAGE_SELF
if sys.platform == "linux":
    Path("/proc/self/clear_refs").write_text("5")
before = 0 if job["task"] == "command" else peak_megabytes(whose)

for _ in sys.stdin:
    began = time.perf_counter()
    outcome = run()
    seconds = time.perf_counter() - began
    answer = report(outcome)
    result = {
        "seconds": seconds,
        "answer": answer if isinstance(answer, list) else answer.tolist(),
        "megabytes": peak_megabytes(whose) - before,
        "version": versions,
    }
    print(json.dumps(result), flush=True)
