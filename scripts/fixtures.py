"""Writes what scikit-learn, SciPy and statsmodels give on small seeded data to test/fixtures/peers.

The tests read these files, so they need no Python. To add a fixture, add a function to FIXTURES.
"""

import base64
import datetime
import decimal
import json
from pathlib import Path

import numpy
import pyarrow
import pyarrow.parquet
import scipy
import sklearn
import statsmodels.api as sm
from scipy.spatial.distance import cdist
from scipy import special, stats
from sklearn import linear_model as models
from sklearn import metrics as scores
from sklearn.cluster import KMeans, MiniBatchKMeans
from sklearn.decomposition import PCA, LatentDirichletAllocation, TruncatedSVD
from sklearn.feature_extraction.text import CountVectorizer, HashingVectorizer, TfidfVectorizer
from sklearn.impute import SimpleImputer
from sklearn.model_selection import GridSearchCV, KFold, TimeSeriesSplit, cross_val_score
from sklearn.neighbors import KNeighborsClassifier, KNeighborsRegressor, NearestCentroid
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler, Normalizer, OneHotEncoder, PolynomialFeatures, StandardScaler
from sklearn.svm import LinearSVC
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor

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


def linear(random):
    rows = 80
    x = (random.normal(size=(rows, 5)) @ (numpy.eye(5) + 0.4) * [1, 3, 0.3, 1, 1] + 1).round(2)
    weights = random.uniform(0.2, 2, rows).round(2)
    signal = x @ [1, -0.5, 2, 0, 0]
    amounts = (signal + random.normal(size=rows)).round(2)
    targets = {
        "amounts": amounts,
        "two": (amounts > 3).astype(int),
        "three": numpy.digitize(amounts, [1.5, 3.5]),
    }
    tight = {"tol": 1e-13, "max_iter": 10**6}
    cases = []

    def add(name, options, target, create):
        for w in [None, weights]:
            total = rows if w is None else w.sum()
            model = create(total).fit(x, targets[target], sample_weight=w)
            case = {"name": name, "options": options, "target": target, "isWeighted": w is not None}
            if hasattr(model, "predict_proba"):
                case["probabilities"] = model.predict_proba(x[:2])
            intercept = model.intercept_ * numpy.ones(model.coef_.shape[:-1])
            cases.append({**case, "weights": model.coef_, "intercept": intercept})

    def logistic(**given):
        solver = "saga" if "l1_ratio" in given else "newton-cg"
        return models.LogisticRegression(solver=solver, random_state=0, **given, **tight)

    flat, bounded = {"fitIntercept": False}, {"nonNegative": True}
    add("MultipleLinearRegression", {}, "amounts", lambda n: models.LinearRegression())
    add("Ridge", {}, "amounts", lambda n: models.Ridge())
    add("Ridge", {"regularization": 2, **flat}, "amounts", lambda n: models.Ridge(2 * n, fit_intercept=False))
    add("Ridge", {"regularization": 0, **bounded}, "amounts", lambda n: models.LinearRegression(positive=True))
    add("Lasso", {}, "amounts", lambda n: models.Lasso(0.01, **tight))
    add("Lasso", {"regularization": 0.2}, "amounts", lambda n: models.Lasso(0.2, **tight))
    add("Lasso", bounded, "amounts", lambda n: models.Lasso(0.01, positive=True, **tight))
    add("ElasticNet", {"regularization": 0.3}, "amounts", lambda n: models.ElasticNet(0.3, **tight))
    for target in ["two", "three"]:
        add("LogisticRegression", {}, target, lambda n: logistic())
        add("LogisticRegression", flat, target, lambda n: logistic(fit_intercept=False))
        add("LogisticRegression", {"classWeight": "balanced"}, target, lambda n: logistic(class_weight="balanced"))
        add("LogisticRegression", {"regularization": 0.05, "l1Ratio": 0.8}, target, lambda n: logistic(C=20 / n, l1_ratio=0.8))
    for options, theirs in [({}, {}), ({"classWeight": {1: 3}}, {"class_weight": {1: 3}})]:
        add("SVM", options, "two", lambda n: LinearSVC(loss="hinge", random_state=0, tol=1e-9, max_iter=10**7, **theirs))
    add("SVM", {}, "three", lambda n: LinearSVC(loss="hinge", random_state=0, tol=1e-9, max_iter=10**7))
    return {"x": x, "weights": weights, "targets": targets, "cases": cases}


def summaries(random):
    rows = 50
    x = random.uniform(0.5, 2, (rows, 2)).round(2)
    weights = random.uniform(0.2, 2, rows).round(2)
    mean = x @ [2, 0.5]
    targets = {
        "gaussian": (mean + random.normal(0, 0.5, rows)).round(2),
        "binomial": (random.random(rows) < mean / 5.5).astype(int),
        "poisson": random.poisson(mean),
        "gamma": random.gamma(8, mean / 8).round(2),
    }

    def lines(fit):
        return numpy.column_stack([fit.params, fit.bse, fit.tvalues, fit.pvalues, fit.conf_int(0.1)])

    regressions, generalized = [], []
    for has_intercept, w in [(True, None), (True, weights), (False, None)]:
        design = sm.add_constant(x) if has_intercept else x
        common = {"fitIntercept": has_intercept, "isWeighted": w is not None}
        fit = sm.WLS(targets["gaussian"], design, weights=1 if w is None else w).fit()
        figures = [fit.rsquared, fit.rsquared_adj, fit.scale**0.5, fit.fvalue, fit.f_pvalue, fit.df_resid]
        regressions.append({**common, "lines": lines(fit), "figures": figures})
        for family, links in {
            "Gaussian": ["Identity", "Log"],
            "Binomial": ["Logit", "Probit", "CLogLog"],
            "Poisson": ["Log", "Identity", "Sqrt"],
            "Gamma": ["InversePower", "Log"],
        }.items():
            for link in links:
                kind = getattr(sm.families, family)(getattr(sm.families.links, link)())
                y = targets[family.lower()]
                fit = sm.GLM(y, design, kind, var_weights=w).fit(tol=1e-13, tol_criterion="params")
                generalized.append(
                    {
                        **common,
                        "family": family.lower(),
                        "link": link.lower().replace("power", ""),
                        "lines": lines(fit),
                        "figures": [fit.deviance, fit.null_deviance, fit.scale],
                        "first": fit.fittedvalues[0],
                    }
                )
    return {
        "x": x,
        "weights": weights,
        "targets": targets,
        "regressions": regressions,
        "generalized": generalized,
        "normalTails": [[z, stats.norm.sf(z)] for z in [-3, 0, 0.5, 1.99, 2.01, 8, 30]],
        "fTails": [
            [f, a, b, stats.f.sf(f, a, b)]
            for f in [0, 1e-4, 1, 4, 100]
            for a, b in [(1, 1), (1, 7), (5, 30), (1, 200000)]
        ],
    }


def neighbors(random):
    x, queries = random.normal(size=(80, 4)).round(4), random.normal(size=(12, 4)).round(4)
    labels, amounts = random.integers(0, 3, len(x)), random.normal(size=len(x)).round(3)
    cases = []
    for k, weights, metric in [(5, "uniform", "euclidean"), (7, "distance", "manhattan"), (4, "distance", "cosine")]:
        classifier = KNeighborsClassifier(k, weights=weights, metric=metric).fit(x, labels)
        regressor = KNeighborsRegressor(k, weights=weights, metric=metric).fit(x, amounts)
        cases.append(
            {
                "options": {"k": k, "weighting": weights, "distanceMetric": metric},
                "probabilities": classifier.predict_proba(queries),
                "predictions": regressor.predict(queries),
            }
        )
    return {"x": x, "labels": labels, "amounts": amounts, "queries": queries, "cases": cases}


def features(random):
    words = "the The a cat cats sat on mat Café naïve_x 42 don't Москва dog dog. ran,far  off".split(" ")
    documents = [" ".join(random.choice(words, random.integers(0, 9))) for _ in range(14)]
    fitted, other = documents[:10], documents[10:]
    texts = []
    for name, ours, theirs in [
        ("CountVectorizer", {}, CountVectorizer()),
        ("CountVectorizer", {"ngramRange": [1, 2], "minDf": 2, "binary": True}, CountVectorizer(ngram_range=(1, 2), min_df=2, binary=True)),
        ("CountVectorizer", {"maxDf": {"fraction": 0.2}, "lowercase": False}, CountVectorizer(max_df=0.2, lowercase=False)),
        ("CountVectorizer", {"stopWords": ["the"], "stripAccents": "unicode", "ngramRange": [2, 2]}, CountVectorizer(stop_words=["the"], strip_accents="unicode", ngram_range=(2, 2))),
        ("CountVectorizer", {"analyzer": "char", "ngramRange": [2, 2], "stripAccents": "ascii"}, CountVectorizer(analyzer="char", ngram_range=(2, 2), strip_accents="ascii")),
        ("CountVectorizer", {"analyzer": "char-wb", "ngramRange": [4, 5]}, CountVectorizer(analyzer="char_wb", ngram_range=(4, 5))),
        ("CountVectorizer", {"tokenPattern": "[a-z']+"}, CountVectorizer(token_pattern="[a-z']+")),
        ("TfidfVectorizer", {}, TfidfVectorizer()),
        ("TfidfVectorizer", {"sublinearTf": True, "smoothIdf": False, "norm": "l1"}, TfidfVectorizer(sublinear_tf=True, smooth_idf=False, norm="l1")),
        ("TfidfVectorizer", {"vocabulary": ["sat", "cat", "new"], "norm": "none"}, TfidfVectorizer(vocabulary=["sat", "cat", "new"], norm=None)),
        ("FeatureHasher", {"nFeatures": 13}, HashingVectorizer(n_features=13, norm=None)),
    ]:
        output = theirs.fit(fitted).transform(fitted + other).toarray()
        terms = None if name == "FeatureHasher" else theirs.get_feature_names_out()
        texts.append({"name": name, "options": ours, "terms": terms, "output": output})

    x = numpy.where(random.random((20, 4)) < 0.3, numpy.nan, random.integers(-3, 6, (20, 4)) / 2)
    fills = {name.replace("_", "-"): SimpleImputer(strategy=name).fit(x).statistics_ for name in ["mean", "median", "most_frequent"]}
    kinds = [[kind, size] for kind, size in zip("aaaaaabbbbcccdde", "sssssssmmmmmlllx")]
    encoded = [
        {"options": ours, "output": OneHotEncoder(handle_unknown="ignore", **theirs).fit(kinds).transform([*kinds, ["new", "m"]]).toarray()}
        for ours, theirs in [({}, {}), ({"minFrequency": 3}, {"min_frequency": 3}), ({"maxCategories": 3}, {"max_categories": 3})]
    ]
    gapped = numpy.where(numpy.isnan(x), None, x)
    return {"fitted": fitted, "other": other, "texts": texts, "x": gapped, "fills": fills, "kinds": kinds, "encoded": encoded}


def binary_tables(_):
    """One table, as pyarrow writes it in each format."""
    table = pyarrow.table(
        {
            "count": [1, None, -3],
            "share": pyarrow.array([0.5, 1.25, None], pyarrow.float32()),
            "id": [2**62 + 1, 2, 3],
            "price": [decimal.Decimal("1.10"), None, decimal.Decimal("-20.05")],
            "name": ["Zoë", None, ""],
            "plan": pyarrow.array(["pro", "free", "pro"]).dictionary_encode(),
            "active": [True, False, None],
            "day": [datetime.date(2024, 3, 15), None, datetime.date(1969, 12, 31)],
            "time": [None, datetime.datetime(2024, 3, 15, 1, 2, 3, 4000), datetime.datetime(2000, 1, 1)],
            "tags": [[1], [], [2, 3]],
        }
    )

    def written(write):
        sink = pyarrow.BufferOutputStream()
        write(sink)
        return base64.b64encode(sink.getvalue()).decode()

    def ipc(create, codec):
        def write(sink):
            with create(sink, table.schema, options=pyarrow.ipc.IpcWriteOptions(compression=codec)) as writer:
                writer.write_table(table, max_chunksize=2)

        return written(write)

    def parquet(codec):
        return written(lambda sink: pyarrow.parquet.write_table(table, sink, compression=codec, row_group_size=2, store_schema=False))

    files = {codec or "plain": ipc(pyarrow.ipc.new_file, codec) for codec in [None, "lz4", "zstd"]}
    return {
        "parquet": {codec: parquet(codec) for codec in ["snappy", "gzip", "zstd", "brotli"]},
        "arrow": {**files, "stream": ipc(pyarrow.ipc.new_stream, None)},
    }


def trees(random):
    """Values that float32 holds, and weights and large leaves that leave no two splits equal."""
    cases = []
    for classes, gaps, options in [
        (2, 0, {"maxDepth": 3, "minSamplesLeaf": 8}),
        (4, 0, {"minSamplesLeaf": 15}),
        (3, 0.15, {"maxDepth": 3, "minSamplesLeaf": 12, "classWeight": {0: 1, 1: 2.5, 2: 0.7}}),
        (0, 0, {"minSamplesLeaf": 6}),
        (0, 0.15, {"maxDepth": 4, "minSamplesLeaf": 10}),
    ]:
        x = random.integers(-100, 100, size=(260, 4)) / 8
        y = x[:, 0] + x[:, 1] * x[:, 2] / 6 + 8 * random.normal(size=len(x))
        y = numpy.digitize(y, numpy.quantile(y, numpy.arange(1, classes) / classes)) if classes else y.round(3)
        x[:, :3][random.random((len(x), 3)) < gaps] = numpy.nan
        weights = random.uniform(0.5, 2, 200).round(4)
        settings = {"max_depth": options.get("maxDepth"), "min_samples_leaf": options["minSamplesLeaf"]}
        if classes:
            model = DecisionTreeClassifier(**settings, class_weight=options.get("classWeight"))
        else:
            model = DecisionTreeRegressor(**settings)
        model.fit(x[:200], y[:200], sample_weight=weights)
        # Where a node has met no gap, the two libraries count its sides in different ways.
        asked = numpy.vstack([x[:200], numpy.nan_to_num(x[200:])])
        cases.append(
            {
                "classes": classes,
                "options": options,
                "x": numpy.where(numpy.isnan(asked), None, asked),
                "y": y[:200],
                "weights": weights,
                "outputs": (model.predict_proba if classes else model.predict)(asked),
                "importances": model.feature_importances_,
            }
        )
    return cases


def decomposition(random):
    x = (random.normal(size=(40, 6)) @ random.normal(size=(6, 6)) + 5).round(3)
    counts = random.poisson(random.gamma(0.4, 2, size=(20, 12)))

    def axes(name, options, model, rows=x):
        output = model.fit(rows).transform(rows[:4])
        return {
            "name": name,
            "options": options,
            "x": rows,
            "axes": model.components_,
            "explainedVariance": model.explained_variance_,
            "explainedVarianceRatio": model.explained_variance_ratio_,
            "singularValues": model.singular_values_,
            "output": output,
            "restored": model.inverse_transform(output),
        }

    lda = LatentDirichletAllocation(3, mean_change_tol=1e-3, random_state=0).fit(counts)
    return {
        "axes": [
            axes("PCA", {}, PCA(svd_solver="full")),
            axes("PCA", {"components": 3, "whiten": True}, PCA(3, whiten=True, svd_solver="full")),
            axes("PCA", {"components": {"fraction": 0.9}}, PCA(0.9, svd_solver="full")),
            axes("PCA", {"components": 4}, PCA(4, svd_solver="full"), x.T),
            axes("TruncatedSVD", {}, TruncatedSVD(algorithm="arpack")),
            axes("TruncatedSVD", {"components": 5}, TruncatedSVD(5, algorithm="arpack"), counts),
        ],
        "x": x,
        "gramian": x.T @ x,
        "covariance": numpy.cov(x.T),
        "weighted": numpy.cov(x.T, fweights=numpy.arange(40) % 3),
        "singularValues": numpy.linalg.svd(x)[1],
        "topics": {
            "x": counts,
            "counts": lda.components_,
            "mixtures": lda.transform(counts),
            "perplexity": lda.perplexity(counts),
            "digamma": [[value, special.digamma(value)] for value in [1e-3, 0.1, 1, 7.5, 1e6]],
        },
    }


def statistics(random):
    a, b, c = (random.normal(mean, spread, size).round(2) for mean, spread, size in [(0, 1, 30), (0.5, 2, 45), (0.3, 1, 30)])
    x = numpy.column_stack([a, c, (a + c).round(0), numpy.exp(3 * a)])
    table = [[12, 5, 9], [7, 16, 4]]
    outcome = lambda result: [result.statistic, result.pvalue]
    shares = [0, 0.1, 0.25, 0.5, 0.999, 1]
    return {
        "x": x,
        "pearson": numpy.corrcoef(x.T),
        "spearman": stats.spearmanr(x).statistic,
        "shares": shares,
        "summaries": [[own.mean(), own.std(ddof=1), *numpy.quantile(own, shares)] for own in x.T],
        "tests": [
            ["tTest", [a, 0.4], outcome(stats.ttest_1samp(a, 0.4))],
            ["tTest", [a, 30], outcome(stats.ttest_1samp(a, 30))],
            ["tTest", [a, b], outcome(stats.ttest_ind(a, b, equal_var=False))],
            ["tTest", [a, b, {"equalVariances": True}], outcome(stats.ttest_ind(a, b))],
            ["tTest", [a, c, {"paired": True, "alternative": "less"}], outcome(stats.ttest_rel(a, c, alternative="less"))],
            ["tTest", [a, 0.4, {"alternative": "greater"}], outcome(stats.ttest_1samp(a, 0.4, alternative="greater"))],
            ["chiSquaredTest", [table[0]], outcome(stats.chisquare(table[0]))],
            ["chiSquaredTest", [[900, 10, 90], [0.2, 0.3, 0.5]], outcome(stats.chisquare([900, 10, 90], [200, 300, 500]))],
            ["chiSquaredTest", [table], outcome(stats.chi2_contingency(table))],
            ["chiSquaredTest", [[[12, 5], [7, 16]]], outcome(stats.chi2_contingency([[12, 5], [7, 16]]))],
            ["chiSquaredTest", [[[12, 5], [7, 16]], {"correction": False}], outcome(stats.chi2_contingency([[12, 5], [7, 16]], False))],
            ["kolmogorovSmirnovTest", [a, "normal"], outcome(stats.kstest(a, "norm"))],
            ["kolmogorovSmirnovTest", [b, "normal"], outcome(stats.kstest(b, "norm"))],
            ["kolmogorovSmirnovTest", [a, b], outcome(stats.ks_2samp(a, b))],
            ["kolmogorovSmirnovTest", [a, c], outcome(stats.ks_2samp(a, c))],
            ["kolmogorovSmirnovTest", [a, b + 5], outcome(stats.ks_2samp(a, b + 5))],
        ],
        "chiSquared": [[share * k, k, stats.chi2.sf(share * k, k)] for k in [1, 2, 7, 400] for share in [0, 0.01, 1, 1.3, 4]],
        "kolmogorov": [
            [scaled / n**0.5, n, stats.kstwo.sf(scaled / n**0.5, n)]
            for n in [1, 2, 5, 30, 140, 2000, 50_000]
            for scaled in [0.3, 0.6, 0.9, 1.4, 1.9, 3]
        ],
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
    linear,
    summaries,
    neighbors,
    features,
    binary_tables,
    trees,
    decomposition,
    statistics,
]

FOLDER.mkdir(parents=True, exist_ok=True)
for fixture in FIXTURES:
    source = f"scikit-learn {sklearn.__version__}, SciPy {scipy.__version__}, statsmodels {sm.__version__}"
    content = {"source": source, "data": fixture(numpy.random.default_rng(0))}
    text = json.dumps(content, default=lambda array: array.tolist(), separators=(",", ":"))
    (FOLDER / f"{fixture.__name__.replace('_', '-')}.json").write_text(text + "\n")
