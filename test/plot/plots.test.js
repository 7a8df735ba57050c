import { expect } from 'chai';
import fc from 'fast-check';
import { chooseK, DecisionTreeClassifier, KMeans, LogisticRegression } from 'fitkit';
import { MultipleLinearRegression, pipeline, StandardScaler, TableVectorizer } from 'fitkit';
import { plotClusters, plotConfusionMatrix, plotDecisionBoundary, plotElbow } from 'fitkit/plot';
import { plotHistory, plotImportances, plotResiduals, plotRoc } from 'fitkit/plot';
import { expectClose, expectError, forAll } from '../support/assertions.js';
import { blobs, range, uniform } from '../support/data.js';

const unescape = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const textsOf = (svg) =>
  Array.from(svg.matchAll(/<text[^>]*>([^<]*)</g), ([, own]) => unescape(own));
const countOf = (svg, tag) => svg.split(`<${tag} `).length - 1;
const numbersOf = (svg, name) =>
  Array.from(svg.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g')), ([, own]) => Number(own));

describe('plots', () => {
  const x = blobs(90, 2, 3);

  it('show each row of a cluster, and each mean', () => {
    const model = new KMeans({ k: 3 }).fit(x);
    const svg = plotClusters(model, x, { width: 500 });
    expect(svg)
      .to.match(/^<svg /)
      .and.include('xmlns="http://www.w3.org/2000/svg"')
      .and.include('viewBox="0 0 500 420"');
    expect(countOf(svg, 'circle')).to.equal(90 + 3);
    expect(plotClusters(x, model.predict(x), { width: 500 })).to.equal(svg);
  });

  it('sample large data, and project wide data', () => {
    const svg = plotClusters(
      uniform(20_000, 5),
      range(20_000).map((i) => i % 2),
      { sampleSize: 200 },
    );
    expect(countOf(svg, 'circle')).to.equal(200 + 2);
    expect(textsOf(svg).join())
      .to.include('A sample of 200 from 20,000 rows')
      .and.include('Component 1');
  });

  it('put a residual above the line when the truth is above the prediction', () => {
    const svg = plotResiduals([1, 5, 2], [2, 3, 2]);
    const [under, over, right] = numbersOf(svg, 'cy');
    expectClose((right - over) / (under - right), 2, 1e-6);
    expect(textsOf(svg)).to.include('3 rows; root mean squared error 1.29');
  });

  it('count confusions, by true class', () => {
    const texts = textsOf(plotConfusionMatrix(['a', 'a', 'a', 'b'], ['a', 'b', 'b', 'b']));
    expect(texts.join(' ')).to.include('1 2 0 1').and.include('Accuracy 50.0%');
  });

  it('give each of many classes room for its name', () => {
    const svg = plotConfusionMatrix(range(60), range(60));
    const [, ...cellWidths] = numbersOf(svg, 'width');
    expect(Math.min(...cellWidths)).to.be.at.least(14);
    expect(svg).to.include('rotate(-90)').and.not.include('rotate(-40)');
  });

  it('trace the ROC curve through each threshold', () => {
    const svg = plotRoc([0, 0, 1, 1], [0.1, 0.4, 0.35, 0.8]);
    const path = Array.from(svg.matchAll(/ d="M([^"]*)"/g)).at(-1)[1];
    const points = path.split('L').map((point) => point.split(',').map(Number));
    const [top, bottom] = [points[0], points.at(-1)];
    const rates = points.map((point) =>
      point.map((own, j) => (own - bottom[j]) / (top[j] - bottom[j])),
    );
    expectClose(
      rates,
      [
        [1, 1],
        [0.5, 1],
        [0.5, 0.5],
        [0, 0.5],
        [0, 0],
      ],
      1e-4,
    );
    expect(textsOf(svg)).to.include('Area for 1: 0.750');
  });

  it('draw the boundary where the model has it', () => {
    const [rows, y] = [
      [
        [0, 0],
        [10, 10],
      ],
      ['left', 'right'],
    ];
    const model = LogisticRegression.fromWeights({
      weights: [[1, 0]],
      intercept: [-2.25],
      classes: y,
    });
    // The plot spans -0.5 to 10.5, of which 2.25 is a quarter.
    const [, left, right] = numbersOf(plotDecisionBoundary(model, rows, y), 'width');
    expectClose(right / left, 3, 1e-6);
  });

  it('name the important columns of a pipeline, in order', () => {
    const records = range(40).map((i) => ({ noise: i % 3, plan: i % 2 ? 'pro' : 'free' }));
    const model = pipeline(new TableVectorizer(), new DecisionTreeClassifier()).fit(
      records,
      range(40).map((i) => i % 2),
    );
    const texts = textsOf(plotImportances(model, { count: 1 }));
    expect(texts.filter((text) => /^(plan_|noise)/.test(text)))
      .to.have.lengthOf(1)
      .and.not.include('noise');
    expect(texts).to.include('1.000').and.include('The first 1 of 3 columns');
  });

  it('show a history and an elbow', () => {
    expect(textsOf(plotHistory([9, 4, 2.5]))).to.include('2.5 after 3 iterations');
    const svg = plotElbow(chooseK(x, { min: 2, max: 5 }));
    expect([countOf(svg, 'circle'), textsOf(svg).join()].join()).to.match(/^4,.*k = 3 has/);
  });

  it('show a cluster that chance would miss, and name a bad label by its own row', () => {
    const [rows, labels] = [uniform(20_000, 2), range(20_000).map((i) => (i === 7 ? 2 : i % 2))];
    const svg = plotClusters(rows, labels, { sampleSize: 50 });
    expect([textsOf(svg).includes('3 clusters'), countOf(svg, 'circle')]).to.deep.equal([
      true,
      50 + 3,
    ]);
    expect(svg.split('fill="#59a14f"')).to.have.lengthOf(2);
    const [model, gapped] = [new KMeans({ k: 2 }).fit(x), labels.with(19_999, null)];
    expectError(() => plotClusters(rows, gapped), 'invalid-input', 'labels[19999]');
    expectError(() => plotDecisionBoundary(model, rows, gapped), 'invalid-input', 'y[19999]');
  });

  it('mark the mean of all rows, and not of the sample', () => {
    // One far row moves the mean from 0.5 to 100.5, and the axis must reach that.
    const rows = range(10_000).map((i) => [i === 5001 ? 1e6 + 1 : i % 2, i % 2]);
    const places = numbersOf(
      plotClusters(
        rows,
        rows.map(() => 0),
        { sampleSize: 40 },
      ),
      'cx',
    );
    const [mean, points] = [places.pop(), places];
    const [zero, one] = [Math.min(...points), Math.max(...points)];
    expectClose((mean - zero) / (one - zero), 100.5, 1e-6);
  });

  it('keep the largest residuals in a sample', () => {
    const truth = range(50_000).map((i) => (i === 31_415 ? -900 : (i % 3) - 1));
    const svg = plotResiduals(
      truth,
      range(50_000).map(() => 0),
      { sampleSize: 100 },
    );
    expect(countOf(svg, 'circle')).to.equal(100);
    expect(textsOf(svg)).to.include('−800');
  });

  it("show a pipeline's clusters as its last step sees the rows", () => {
    const wide = x.map(([a, b], i) => [a, b, 1000 * (i % 7)]);
    const model = pipeline(new StandardScaler(), new KMeans({ k: 3 })).fit(wide);
    expect(plotClusters(model, wide)).to.equal(
      plotClusters(model.steps[0].transform(wide), model.predict(wide)),
    );
    const flat = pipeline(new StandardScaler(), new KMeans({ k: 3 })).fit(x);
    expect(plotClusters(flat, x)).to.equal(plotClusters(x, flat.predict(x)));
    const plans = [{ plan: 'pro' }, { plan: 'free' }];
    const ofText = pipeline(new TableVectorizer(), new KMeans({ k: 2 })).fit(plans);
    expect(textsOf(plotClusters(ofText, plans))).to.include.members(['plan_free', 'plan_pro']);
  });

  it('move a long run of zeros from the ticks to the label', () => {
    const textsAt = (size) => textsOf(plotResiduals([0, 8 * size], [4 * size, 4 * size]));
    expect(textsAt(1e8)).to.include.members(['Truth − prediction (× 1e6)', '−400', '400']);
    expect(textsAt(1e-9)).to.include.members(['Truth − prediction (× 1e-9)', '−4', '4']);
  });

  it('have ticks that differ and are short, for numbers of any size', () => {
    const size = fc.integer({ min: -290, max: 290 }).map((power) => 10 ** power);
    const ends = fc.tuple(size, fc.constantFrom(-1, 0, 1 - 1e-15, 1 - 1e-9, 0.37, 1));
    forAll(
      ends,
      ([high, share]) => {
        const svg = plotClusters(
          [
            [high, high],
            [share * high, share * high],
          ],
          [0, 0],
        );
        for (const axis of ['x', 'y']) {
          const ticks = textsOf(svg.split(`"${axis}-axis tick label"`)[1].split('</g>')[0]);
          expect(new Set(ticks).size).to.equal(ticks.length).and.be.at.least(1);
          for (const tick of ticks) expect(tick).to.match(/^−?[\d,.]{1,18}$/);
        }
      },
      40,
    );
  });

  it('give values that are all equal a scale', () => {
    const svg = plotClusters(
      range(49).map((i) => [i, 5]),
      range(49).map((i) => i % 2),
    );
    expectClose(Math.max(...numbersOf(svg, 'cy')), Math.min(...numbersOf(svg, 'cy')), 1e-9);
    expect(numbersOf(plotImportances([0, 0]), 'width').slice(1)).to.deep.equal([0, 0]);
  });

  it('count the confusions of many classes, where there is room', () => {
    const truth = range(20 * 37).map((i) => `c${i % 20}`);
    const countsIn = (options) =>
      textsOf(plotConfusionMatrix(truth, truth, options)).filter((text) => text === '37');
    expect(countsIn()).to.have.lengthOf(20);
    expect(countsIn({ width: 320 })).to.have.lengthOf(0);
  });

  it('tell apart long labels that start alike, and name many classes without a legend', () => {
    const labels = range(12).map(
      (i) => `Customer support ticket: billing, kind ${i} of all that there have ever been`,
    );
    const shown = (svg) => new Set(textsOf(svg).filter((text) => text.startsWith('Customer')));
    expect(shown(plotConfusionMatrix(labels, labels)).size).to.equal(12);
    expect(shown(plotClusters(x.slice(0, 12), labels)).size).to.equal(12);
    const scores = range(12).map((i) => range(12).map((j) => Number(i === j)));
    expect(textsOf(plotRoc(range(12), scores)).join()).to.include('mean area 1.000');
  });

  it('tell apart columns whose names are cut to the same', () => {
    const name = (j) => `the answer to the long question number ${j}`;
    const records = uniform(9, 3)
      .to2DArray()
      .map((row) => Object.fromEntries(row.map((value, j) => [name(j), value])));
    const [byName, byPlace] = [
      [name(2), name(1)],
      [2, 1],
    ].map((columns) => plotClusters(records, range(9), { columns }));
    expect(byName).to.equal(byPlace);
  });

  it("draw the boundary by the columns' names, in whatever order they come", () => {
    const [records, y] = [
      [
        { a: 0, b: 5 },
        { a: 10, b: 5 },
      ],
      ['left', 'right'],
    ];
    const swapped = records.map(({ a, b }) => ({ b, a }));
    const svgs = [records, swapped].map((fitted) =>
      plotDecisionBoundary(new DecisionTreeClassifier().fit(fitted, y), records, y),
    );
    expect(svgs[1]).to.equal(svgs[0]);
    const [, left, right] = numbersOf(svgs[1], 'width');
    expectClose(right / left, 1, 1e-6);
  });

  it('trace the curve of the positive class from a column for each', () => {
    const [truth, first] = [
      ['a', 'a', 'b', 'b'],
      [0.9, 0.6, 0.65, 0.2],
    ];
    const both = first.map((share) => [share, 1 - share]);
    const svg = plotRoc(truth, both, { positive: 'a' });
    expect(textsOf(svg)).to.include('Area for a: 0.750');
    expect(svg).to.equal(plotRoc(truth, first, { positive: 'a' }));
    expectError(() => plotRoc(truth, both, { positive: 'c' }), 'invalid-option', 'positive');
  });

  it('keep their heading within the picture', () => {
    const narrow = plotResiduals([1, 5, 2], [2, 3, 2], { width: 320, title: 'w'.repeat(50) });
    expect(textsOf(narrow)).to.include(`${'w'.repeat(31)}…`);
    expect(textsOf(plotConfusionMatrix([0, 1], [0, 1], { width: 320 }))).to.include(
      'the shade is the share of the true class',
    );
  });

  it('mark a steep history in powers of ten', () => {
    const texts = textsOf(plotHistory([50, 0.3, 2.5e-6]));
    expect(texts.join(' ')).to.include('1e-5 0.0001 0.001 0.01 0.1 1 10 ');
    expect(texts).to.include('2.5e-6 after 3 iterations');
  });

  it("keep users' labels as text", () => {
    const marks = fc.constantFrom(
      '<',
      '>',
      '&',
      '"',
      "'",
      '</text>',
      '<script>',
      '\n',
      '\0',
      '\ud800',
      'a',
      ']]>',
    );
    forAll(
      fc.string({ unit: marks, minLength: 1, maxLength: 2 }),
      (label) => {
        const [labels, options] = [[`!${label}!`, 'other'], { title: label }];
        for (const svg of [
          plotConfusionMatrix(labels, labels, options),
          plotClusters(
            [
              { [label]: 0, b: 0 },
              { [label]: 1, b: 1 },
            ],
            labels,
            options,
          ),
          plotImportances([0.5, 0.5], { ...options, names: labels }),
        ]) {
          const tags = new Set(Array.from(svg.matchAll(/<\/?([^\s>]*)/g), ([, tag]) => tag));
          expect([
            'svg',
            'style',
            'g',
            'text',
            'path',
            'line',
            'rect',
            'circle',
          ]).to.include.members([...tags]);
          expect(svg).to.not.match(/&(?!#\d+;)|[\0\p{Cs}]/u);
          if (/^[ -~]*$/.test(label)) expect(textsOf(svg)).to.include(labels[0]);
        }
      },
      15,
    );
  });

  it('say what is wrong with their input', () => {
    const line = new MultipleLinearRegression().fit(
      x,
      x.map(([first]) => first),
    );
    expectError(() => plotDecisionBoundary(line, x, range(90)), 'invalid-input', 'plotResiduals');
    expectError(() => plotDecisionBoundary(line, [[1, 2, 3]], [0]), 'invalid-input', '3 columns');
    expectError(() => plotClusters(x, [0, 1]), 'invalid-input', 'labels has 2 values');
    expectError(() => plotClusters([[1, NaN]], [0]), 'invalid-input', 'x[0][1]');
    expectError(
      () => plotClusters(x, range(90), { columns: [0, 2] }),
      'invalid-option',
      'columns has 2',
    );
    expectError(() => plotHistory(new KMeans({ k: 2 })), 'not-fitted');
    expectError(() => plotImportances(line), 'invalid-input', 'featureImportances');
    expectError(() => plotImportances([1], { names: [] }), 'invalid-input', 'but names is');
    expectError(() => plotElbow([1, 2]), 'invalid-input', 'chooseK');
    expectError(() => plotRoc([1, 1], [0.2, 0.3]), 'invalid-input', 'one class');
    expectError(() => plotConfusionMatrix(range(61), range(61)), 'limit', '60');
    expectError(() => plotResiduals([1], [1], { widht: 400 }), 'invalid-option', 'width');
  });
});
