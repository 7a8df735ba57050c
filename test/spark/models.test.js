import { readFileSync, utimesSync } from 'node:fs';
import { expect } from 'chai';
import * as fitkit from 'fitkit';
import { ExpressionFeatures, expressionLoss } from 'fitkit/expression';
import { openCsv, openLibSVM, readCsv, writePredictions } from 'fitkit/node';
import { useFolder } from '../support/processes.js';
import { expectAlike, failureOf, linesOf, pointsText, readParts, useEngine } from './support.js';

const { ALS, KMeans, KNN, KNNClassifier, KNNRegressor, LogisticRegression, pipeline } = fitkit;
const { StandardScaler, SVM, TableVectorizer } = fitkit;

const features = ['a', 'b', 'c'];

describe('a model on Spark', () => {
  const [on, folder] = [useEngine(), useFolder()];
  const points = (label, rows = 3000) =>
    openCsv(folder.write('points.csv', pointsText(rows)), { features, label });
  const fitBoth = async (model, source) => [
    await model.clone().fitAsync(source, on),
    await model.clone().fitAsync(source),
  ];
  const lastOf = (model) => model.steps?.at(-1) ?? model;

  async function expectSamePredictions(far, near, source, options) {
    await writePredictions(far, source, folder.at('far'), { ...options, ...on });
    await writePredictions(near, source, folder.at('near.csv'), options);
    expect(readParts(folder.at('far'))).to.equal(readFileSync(folder.at('near.csv'), 'utf8'));
  }

  const linear = ['weights', 'intercept'];
  const start = [0, 1, 2, 3, 4].map((center) => [center, 1, center / 2]);
  const descent = { stepsize: 0.05, iterations: 6 };
  for (const [name, model, label, members] of [
    ['StandardScaler', new StandardScaler(), undefined, ['means', 'deviations']],
    ['MinMaxScaler', new fitkit.MinMaxScaler(), undefined, ['minimums', 'maximums']],
    [
      'KMeans',
      new KMeans({ init: start, iterations: 5 }),
      undefined,
      ['centroids', 'clusterSizes', 'history'],
    ],
    ['least squares', new fitkit.MultipleLinearRegression(), 'amount', linear],
    ['gradient descent', new fitkit.MultipleLinearRegression(descent), 'amount', linear],
    ['Ridge', new fitkit.Ridge(), 'amount', linear],
    ['Lasso', new fitkit.Lasso(), 'amount', linear],
    ['a Poisson model', new fitkit.GeneralizedLinearModel({ family: 'poisson' }), 'count', linear],
    ['LogisticRegression', new LogisticRegression({ classWeight: 'balanced' }), 'kind', linear],
    ['a multinomial model', new LogisticRegression(), 'count', linear],
    ['PCA', new fitkit.PCA(), undefined, ['axes', 'explainedVariance']],
    [
      'a randomised SVD',
      new fitkit.TruncatedSVD({ solver: 'randomized' }),
      undefined,
      ['axes', 'explainedVariance'],
    ],
    [
      'a forest',
      new fitkit.RandomForestClassifier({ trees: 20 }),
      'kind',
      ['featureImportances', 'outOfBagScore'],
    ],
    [
      'a pipeline',
      pipeline(
        new ExpressionFeatures({ features: { ratio: 'a / (1 + b)' } }),
        new StandardScaler(),
        new fitkit.PolynomialFeatures(),
        new fitkit.Normalizer(),
        new fitkit.Ridge(),
      ),
      'amount',
      linear,
    ],
  ]) {
    it(`equals the local one: ${name}`, async () => {
      const [far, near] = (await fitBoth(model, points(label))).map(lastOf);
      for (const member of members) expectAlike(far[member], near[member]);
      expect(far.classes).to.deep.equal(near.classes);
    });
  }

  it('equals the local one: a forest of more rows than are brought together', async () => {
    const text = linesOf(1_200_000, (random) =>
      [0, 0]
        .map(() => Math.floor(90 * random()))
        .flatMap((own, j) => [own, ...(j ? [Math.floor(own / 30 + random())] : [])]),
    );
    const source = openCsv(folder.write('large.csv', `a,b,y\n${text}`), { label: 'y' });
    const [far, near] = await fitBoth(
      new fitkit.RandomForestClassifier({ trees: 2, maxDepth: 2 }),
      source,
    );
    expect([far.rules({ tree: 1 }), far.outOfBagScore]).to.deep.equal([
      near.rules({ tree: 1 }),
      near.outOfBagScore,
    ]);
  });

  it('equals the local one: describe and correlation', async () => {
    const source = openCsv(folder.write('points.csv', pointsText(3000)));
    expect(String(await fitkit.describeAsync(source, on))).to.equal(
      String(await fitkit.describeAsync(source)),
    );
    const [far, near] = [
      await fitkit.correlationAsync(points(), on),
      await fitkit.correlationAsync(points()),
    ];
    expectAlike(far.to2DArray(), near.to2DArray());
    await failureOf(
      fitkit.correlationAsync(points(), { ...on, method: 'spearman' }),
      'invalid-option',
    );
  });

  for (const [type, options] of [
    ['GradientDescentL1', { learningRate: 0.05, iterations: 5 }],
    ['LBFGS', { lossFunction: expressionLoss('log(cosh(p - y))'), iterations: 5 }],
  ]) {
    it(`equals the local one: ${type}`, async () => {
      const run = (fitOptions) =>
        new fitkit[type](options).optimizeAsync(points('amount'), undefined, undefined, fitOptions);
      expectAlike((await run(on)).weights, (await run()).weights);
    });
  }

  for (const options of [{}, { init: 'kmeans||', refine: false }]) {
    it(`reaches the local cost of KMeans from the start ${options.init ?? 'that is the default'}`, async () => {
      const text = linesOf(3000, (random, row) => [10 * (row % 5) + random(), random()]);
      const [far, near] = await fitBoth(
        new KMeans({ k: 5, ...options }),
        openCsv(folder.write('x.csv', text)),
      );
      expectAlike(far.cost, near.cost);
    });
  }

  it('reaches the local objective of the SVM, on dense and on sparse rows', async () => {
    const line = (random, row) =>
      `${row % 2} ${1 + (row % 7)}:1 ${8 + 30 * (row % 2) + Math.floor(50 * random())}:${random()}`;
    for (const source of [points('kind'), openLibSVM(folder.write('x.svm', linesOf(2000, line)))]) {
      const [far, near] = await fitBoth(new SVM({ regularization: 0.01 }), source);
      expect(far.converged).to.equal(true);
      expectAlike(far.history.at(-1), near.history.at(-1), 1e-3);
    }
  });

  for (const options of [{}, { implicit: true }, { nonNegative: true, biases: false }]) {
    it(`equals the local one: ALS ${JSON.stringify(options)}`, async () => {
      // One item has more ratings than a block takes.
      const line = (random, row) => [
        `u${Math.floor(900 * random())}`,
        row % 3 ? 0 : Math.floor(60 * random()),
        1 + Math.floor(5 * random()),
      ];
      const source = openCsv(folder.write('x.csv', `user,item,rating\n${linesOf(27_000, line)}`));
      const [far, near] = await fitBoth(
        new ALS({ numFactors: 3, iterations: 2, ...options }),
        source,
      );
      expectAlike(far.history, near.history);
      const [ours, theirs] = [far, near].map((model) => model.recommend('u7', 60));
      expect(ours.map(({ item }) => item)).to.deep.equal(theirs.map(({ item }) => item));
      expectAlike(
        ours.map(({ score }) => score),
        theirs.map(({ score }) => score),
      );
    });
  }

  it('vectorises a table of every kind of column, and writes the predictions of the local model', async () => {
    const words = 'red green blue cheap dear fast slow large small old new quiet loud'.split(' ');
    const line = (random, row) => {
      const pick = () => words[Math.floor(words.length * random())];
      const [seats, note] = [Math.floor(30 * random()), Array.from({ length: 6 }, pick).join(' ')];
      const day = `2024-0${1 + (row % 9)}-1${row % 7}`;
      return [
        `=c${row}`,
        pick(),
        row % 11 ? seats : '',
        day,
        note,
        pick(),
        seats + 20 * random() > 25 ? 'left' : 'stayed',
      ];
    };
    const path = folder.write('x.csv', `id,plan,seats,since,note,tag,fate\n${linesOf(1500, line)}`);
    const columns = { id: 'drop', tag: new fitkit.OneHotEncoder({ maxCategories: 4 }) };
    const model = pipeline(
      new TableVectorizer({ columns }),
      new StandardScaler(),
      new LogisticRegression(),
    );
    const [far, near] = await fitBoth(model, openCsv(path, { label: 'fate' }));
    expect(far.steps[0].treatments).to.deep.equal(near.steps[0].treatments);
    expect(far.featureNames()).to.deep.equal(near.featureNames());
    expectAlike(lastOf(far).weights, lastOf(near).weights, 1e-6);
    await expectSamePredictions(near, near, openCsv(path), { keep: ['id'], probabilities: true });
  });

  it('sends data that is in memory', async () => {
    const x = Array.from({ length: 300_000 }, (_, row) => [Math.sin(row), Math.cos(3 * row)]);
    const model = new KMeans({ init: x.slice(0, 3), iterations: 3 });
    expectAlike((await model.clone().fitAsync(x, on)).centroids, model.fit(x).centroids);
  });

  it('runs several fits at once', async () => {
    const source = points('amount');
    const models = [0.1, 1, 10].map((regularization) => new fitkit.Ridge({ regularization }));
    await Promise.all(models.map((model) => model.fitAsync(source, on)));
    for (const far of models)
      expectAlike(far.weights, (await far.clone().fitAsync(source)).weights);
  });

  describe('of neighbours', () => {
    // Whole numbers, so that there are many ties.
    const line = (random) =>
      [0, 1, 2].map(() => Math.floor(9 * random())).concat(random(), random() < 0.4 ? 'p' : 'q');
    const write = (name, rows) =>
      folder.write(name, `a,b,c,amount,kind\n${linesOf(rows, line, rows)}`);

    for (const [name, model, label, options] of [
      ['KNN', new KNN({ k: 4 }), undefined, { keep: ['kind'] }],
      [
        'a classifier after a scaler',
        pipeline(new fitkit.MinMaxScaler(), new KNNClassifier({ weighting: 'distance' })),
        'kind',
        { probabilities: true },
      ],
      [
        'a regressor with few queries',
        new KNNRegressor({ distanceMetric: 'manhattan', sizeHint: 'queries-are-small' }),
        'amount',
      ],
    ]) {
      it(`joins as the local one does, also after saving: ${name}`, async () => {
        const [far, near] = await fitBoth(
          model,
          openCsv(write('training.csv', 5000), { features, label }),
        );
        const saved = JSON.stringify(far);
        expect(saved.length).to.be.below(3000);
        await expectSamePredictions(
          fitkit.fromJSON(saved),
          near,
          openCsv(write('queries.csv', 400)),
          options,
        );
      });
    }

    it('says that it has no rows here, and notices files that have changed', async () => {
      const path = write('training.csv', 100);
      const model = await new KNN().fitAsync(openCsv(path, { features }), on);
      expect(() => model.predict([[1, 2, 3]])).to.throw(/only a reference.*writePredictions/);
      utimesSync(path, 1000, 1000);
      const { message } = await failureOf(
        writePredictions(model, openCsv(path), folder.at('out'), on),
        'bad-file',
      );
      expect(message).to.include('have changed');
    });

    it('keeps training rows that are called small', async () => {
      const path = write('training.csv', 500);
      const far = await new KNNClassifier({ sizeHint: 'training-is-small' }).fitAsync(
        openCsv(path, { features, label: 'kind' }),
        on,
      );
      const { x, y } = (await readCsv(path)).toDataset({ features, label: 'kind' });
      expect(far.toJSON()).to.deep.equal(far.clone().fit(x, y).toJSON());
    });
  });
});
