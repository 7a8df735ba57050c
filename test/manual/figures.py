"""Works out, without fitkit, the figures that the programs of examples/ should print.

It writes figures.json. Run it in the Python environment that `npm run fixtures` sets up:
benchmarks/.cache/venv/bin/python test/manual/figures.py && npm run format

fitkit shuffles folds in its own way, so a cross-validated score here is a mean over several shuffles.
"""
import json
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import optimize, spatial, stats
from sklearn import datasets, decomposition, linear_model, metrics, model_selection, neighbors
from sklearn.cluster import KMeans
from sklearn.ensemble import RandomForestRegressor
from sklearn.feature_extraction.text import CountVectorizer, HashingVectorizer, TfidfVectorizer
from sklearn.impute import SimpleImputer
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler
from sklearn.svm import LinearSVC
from sklearn.tree import DecisionTreeClassifier

HERE = Path(__file__).parent
DATA = HERE / "../../node_modules/vega-datasets/data"
SIZES = ["beak_length", "beak_depth", "flipper_length", "body_mass"]
ENGINE = ["Cylinders", "Displacement", "Horsepower", "Weight_in_lbs", "Acceleration"]
POSITION = ["latitude", "longitude"]

penguins = pd.read_csv(HERE / "../../samples/penguins.csv")
measured = penguins.dropna(subset="body_mass")
sexed = penguins.dropna(subset="sex")
cars = pd.read_json(DATA / "cars.json").dropna(subset="Miles_per_Gallon")
cars["Year"] = cars.Year.str[:4].astype(int)
charts = json.loads((DATA / "gallery-examples.json").read_text())
descriptions = [chart["description"] for chart in charts if chart["description"]]
codes = pd.read_csv(DATA / "zipcodes.csv")
airports = pd.read_csv(DATA / "airports.csv")
strikes = pd.read_csv(DATA / "birdstrikes.csv", keep_default_na=False, na_values=[""])


def validate(model, x, y, k, scoring=None, stratify=True):
    kind = model_selection.RepeatedStratifiedKFold if stratify else model_selection.RepeatedKFold
    folds = kind(n_splits=k, n_repeats=5, random_state=0)
    return model_selection.cross_val_score(model, x, y, cv=folds, scoring=scoring).mean()


def postal_codes():
    scaled = StandardScaler().fit_transform(codes[POSITION])
    return {"cost": KMeans(8, n_init=30, random_state=0).fit(scaled).inertia_}


def books():
    ratings = pd.read_csv(HERE / "../../samples/book-ratings.csv", names=["user", "book", "rating"])
    return {"unread": [sorted(set(ratings.book) - set(own.book)) for _, own in ratings.groupby("user")]}


def routes():
    """The baseline: every airport is offered the most served destinations that it lacks."""
    flights = pd.read_csv(DATA / "flights-airport.csv")
    gains = 1 / np.log2(np.arange(2, 12))
    scores = []
    for training, testing in model_selection.KFold(5, shuffle=True, random_state=0).split(flights):
        known = flights.iloc[training]
        popular = known.destination.value_counts().index
        for origin, hidden in flights.iloc[testing].groupby("origin").destination:
            top = popular[~popular.isin(known.destination[known.origin == origin])][:10]
            scores.append(gains[top.isin(hidden)].sum() / gains[: len(hidden)].sum())
    return {"popularity": np.mean(scores)}


def svm():
    model = make_pipeline(StandardScaler(), LinearSVC(loss="hinge", max_iter=100_000, random_state=0))
    return {"accuracy": validate(model, pd.get_dummies(sexed.drop(columns="sex")), sexed.sex, 10)}


def least_squares():
    fit = smf.ols("body_mass ~ flipper_length + beak_length + beak_depth", measured).fit()
    return {
        "flipper": [fit.params.flipper_length, fit.bse.flipper_length],
        "mass": fit.params @ [1, 210, 45, 15],
    }


def penalties():
    x = make_pipeline(SimpleImputer(), StandardScaler()).fit_transform(cars[ENGINE])
    models = [
        linear_model.Ridge(0.5 * len(x)),
        linear_model.Lasso(0.5, tol=1e-12),
        linear_model.ElasticNet(0.5, tol=1e-12),
    ]
    return {"weights": [model.fit(x, cars.Miles_per_Gallon).coef_ for model in models]}


def logistic_regression():
    x = strikes[["Wildlife Size", "Phase of flight", "Time of day"]].to_numpy()
    y = strikes["Effect Amount of damage"] != "None"
    model = make_pipeline(OneHotEncoder(), linear_model.LogisticRegression(tol=1e-10, max_iter=1000))
    asked = [[size, "Climb", "Night"] for size in ["Small", "Medium", "Large"]]
    return {
        "area": validate(model, x, y, 5, "roc_auc"),
        "percents": 100 * model.fit(x, y).predict_proba(asked)[:, 1],
    }


def generalized_linear_model():
    matches = pd.read_json(DATA / "football.json").query("division == 'English Premier League'")
    sides = pd.concat(
        pd.DataFrame({"home": home, "team": matches[f"{a}_team"], "opponent": matches[f"{b}_team"], "goals": matches[f"{a}_score"]})
        for home, a, b in [(1, "home", "away"), (0, "away", "home")]
    )
    fit = smf.glm("goals ~ home + team + opponent", sides, family=sm.families.Poisson()).fit()
    asked = pd.DataFrame({"home": [1, 0], "team": ["Arsenal", "Everton"], "opponent": ["Everton", "Arsenal"]})
    return {"factor": np.exp([fit.params.home, *fit.conf_int().loc["home"]]), "goals": fit.predict(asked)}


def optimizers():
    x = StandardScaler().fit_transform(sexed[SIZES])
    model = linear_model.LogisticRegression(C=1 / (0.01 * len(x)), tol=1e-12).fit(x, sexed.sex)
    return {"loss": metrics.log_loss(sexed.sex, model.predict_proba(x)) + 0.005 * (model.coef_**2).sum()}


def nearest_neighbors():
    known = airports.dropna(subset="state")
    model = neighbors.KNeighborsClassifier(5, weights="distance").fit(codes[POSITION], codes.state)
    _, nearest = spatial.KDTree(airports[POSITION]).query([37.82, -122.48], 3)
    return {"percent": 100 * model.score(known[POSITION], known.state), "nearest": airports.name[nearest]}


def quad_tree():
    arcs = 6371 * metrics.pairwise.haversine_distances(np.radians(airports[POSITION]))
    others = (arcs <= 50).sum(axis=1) - 1
    return {"most": others.max(), "alone": (others == 0).sum()}


def outliers():
    """The definition of Janssens and others (2012), with each row's precision from a root finder."""
    countries = pd.read_csv(DATA / "gapminder-health-income.csv")
    x = StandardScaler().fit_transform(np.c_[np.log(countries.income), countries.health])
    distances = spatial.distance_matrix(x, x)
    np.fill_diagonal(distances, np.inf)

    def bindings(row):
        def at(precision):
            weights = np.exp(-precision * (row - row.min()))
            return weights / weights.sum()

        return at(optimize.brentq(lambda precision: stats.entropy(at(precision)) - np.log(20), 1e-6, 1e6))

    scores = pd.Series((1 - np.array([bindings(row) for row in distances])).prod(axis=0), countries.country)
    return {"top": scores.nlargest(5).to_dict()}


def decision_tree():
    x, y = penguins[SIZES], penguins.species
    tree = DecisionTreeClassifier(max_depth=2, random_state=0).fit(x, y)
    return {"firstThreshold": tree.tree_.threshold[0], "accuracy": tree.score(x, y)}


def random_forest():
    forest = RandomForestRegressor(300, max_features=2, oob_score=True, random_state=0)
    forest.fit(cars[[*ENGINE, "Year"]], cars.Miles_per_Gallon)
    return {"r2": forest.oob_score_, "yearImportance": forest.feature_importances_[-1]}


def pca():
    model = decomposition.PCA(0.95).fit(datasets.load_iris().data)
    return {"axes": model.components_, "percents": 100 * model.explained_variance_ratio_}


def truncated_svd():
    x = TfidfVectorizer(min_df=2).fit_transform(descriptions)
    svd = decomposition.TruncatedSVD(50, algorithm="arpack", random_state=0).fit(x)
    return {"words": x.shape[1], "percent": 100 * svd.explained_variance_ratio_.sum()}


def topics():
    x = CountVectorizer(token_pattern="[a-z]{4,}", min_df=4, max_df=0.1).fit_transform(descriptions)
    lda = decomposition.LatentDirichletAllocation(6, learning_method="online", max_iter=30, random_state=0)
    return {"words": x.shape[1], "perplexity": lda.fit(x).perplexity(x)}


def text():
    x = [f"{chart['example_name']}. {chart['description'] or ''}" for chart in charts]
    y = [any("interact" in name.lower() for name in chart["categories"]) for chart in charts]
    vectorizers = [TfidfVectorizer(), HashingVectorizer(n_features=4096)]
    models = [make_pipeline(words, linear_model.LogisticRegression()) for words in vectorizers]
    return {"areas": [validate(model, x, y, 5, "roc_auc") for model in models]}


def polynomial_features():
    months = pd.read_csv(DATA / "co2-concentration.csv", parse_dates=["Date"])
    year, ppm = months.Date.dt.year + (months.Date.dt.month - 1) / 12, months["adjusted CO2"]
    parts = [year < 2000, year >= 2000]
    curves = [np.polynomial.Polynomial.fit(year[parts[0]], ppm[parts[0]], degree) for degree in [1, 2, 3]]
    return {"errors": [[metrics.root_mean_squared_error(ppm[part], curve(year[part])) for part in parts] for curve in curves]}


def tables():
    """The baseline: the mean speed of each phase of flight."""
    known = strikes.dropna(subset="Speed IAS in knots")
    speed = known["Speed IAS in knots"]
    by_phase = speed.groupby(known["Phase of flight"]).transform("mean")
    return {"rows": len(known), "r2ByPhase": metrics.r2_score(speed, by_phase)}


def search():
    """The baseline: a plane through the same columns."""
    model = make_pipeline(SimpleImputer(), linear_model.LinearRegression())
    x = cars[["Weight_in_lbs", "Horsepower", "Year"]]
    return {"errorOfPlane": -validate(model, x, cars.Miles_per_Gallon, 5, "neg_mean_absolute_error", False)}


def statistics():
    adelie, chinstrap, gentoo = (birds for _, birds in measured.groupby("species"))
    tests = [
        stats.ttest_ind(adelie.body_mass, chinstrap.body_mass, equal_var=False),
        stats.ks_2samp(adelie.flipper_length, chinstrap.flipper_length),
        stats.chi2_contingency(pd.crosstab(measured.species, measured.sex)),
    ]
    return {
        "tests": [[test.statistic, test.pvalue] for test in tests],
        "correlations": [birds.beak_length.corr(birds.beak_depth) for birds in [measured, gentoo]],
    }


def streams():
    days = pd.read_csv(DATA / "seattle-weather.csv")
    x, y = days[["temp_max", "temp_min", "wind"]].to_numpy(), days.temp_max.to_numpy()[1:]

    def fit(quarters):
        return linear_model.LinearRegression().fit(x[: 91 * quarters], y[: 91 * quarters])

    last = slice(91 * 15, 91 * 16)
    return {"lastError": metrics.mean_absolute_error(y[last], fit(15).predict(x[last])), "weights": fit(16).coef_}


def large_files():
    flights = pd.read_parquet(DATA / "flights-3m.parquet", columns=["date", "delay"])

    def features(dates):
        days = ((dates - pd.Timestamp("2001-01-01")) / pd.Timedelta(days=1)).to_numpy()
        angles = [2 * np.pi * days / period for period in [365.2425, 7, 1]]
        return np.column_stack([days / 365.2425, *np.sin(angles), *np.cos(angles)])

    model = linear_model.LinearRegression().fit(features(flights.date), flights.delay)
    asked = pd.to_datetime([f"2001-03-16 {hour}:00" for hour in ["07", "13", "19"]])
    return {"rows": len(flights), "minutes": model.predict(features(asked))}


def formulas():
    stray = pd.read_json(DATA / "anscombe.json").query("Series == 'III'")

    def loss(line):
        scaled = 10 * (line[0] * stray.X + line[1] - stray.Y)
        return np.logaddexp(scaled, -scaled).mean()

    robust = optimize.minimize(loss, [0, 0], method="Nelder-Mead", options={"xatol": 1e-9})
    return {"slopes": [np.polyfit(stray.X, stray.Y, 1)[0], robust.x[0]]}


EXAMPLES = [
    *[postal_codes, books, routes, svm, least_squares, penalties, logistic_regression],
    *[generalized_linear_model, optimizers, nearest_neighbors, quad_tree, outliers, decision_tree],
    *[random_forest, pca, truncated_svd, topics, text, polynomial_features, tables, search],
    *[statistics, streams, large_files, formulas],
]
figures = {example.__name__.replace("_", "-"): example() for example in EXAMPLES}
(HERE / "figures.json").write_text(json.dumps(figures, default=lambda values: values.tolist()))
