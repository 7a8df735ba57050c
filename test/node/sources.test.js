import { mkdirSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import * as fitkit from 'fitkit';
import { ALS, KMeans, KNN, LogisticRegression, pipeline, StandardScaler, Table } from 'fitkit';
import { openCsv, openLibSVM, openParquet, readCsv, readLibSVM } from 'fitkit/node';
import { writeCsv, writeLibSVM, writePredictions } from 'fitkit/node';
import { expectError, expectRejection, rejectionOf } from '../support/assertions.js';
import { blobs, customers, peerFixture, QUIET, range, ratings, topics } from '../support/data.js';
import { createFarEngine } from '../support/far-engine.js';
import { useFolder } from '../support/processes.js';
import { startWorkers } from '../support/workers.js';

/** Several blocks, and several pieces of text. */
const ROWS = blobs(24_000, 24, 3).map((row, i) => [
  ...row.map((value) => Math.round(value * 100 + 900 * Math.sin(i * value)) / 1000),
  i % 3,
]);
const CSV = `${range(24).map((j) => `c${j}`)},y\n${ROWS.join('\n')}\n`;

const MODELS = {
  StandardScaler: () => new StandardScaler(),
  MinMaxScaler: () => new fitkit.MinMaxScaler(),
  Imputer: () => new fitkit.Imputer({ strategy: 'median' }),
  KMeans: () => new KMeans({ k: 3 }),
  'least squares': () => new fitkit.MultipleLinearRegression(),
  Lasso: () => new fitkit.Lasso(),
  'a Poisson model': () => new fitkit.GeneralizedLinearModel({ family: 'poisson' }),
  LogisticRegression: () => new LogisticRegression({ classWeight: { 1: 2 }, regularization: 0.1 }),
  SVM: () => new fitkit.SVM({ blocks: 3, iterations: 3 }),
  'a pipeline': () => pipeline(new StandardScaler(), new fitkit.Normalizer(), new fitkit.Ridge()),
};

/** The files below a folder that this process has open. Only Linux shows them. */
function openFilesIn(folder) {
  const links = process.platform === 'linux' ? readdirSync('/proc/self/fd') : [];
  return links
    .map((fd) => `/proc/self/fd/${fd}`)
    .filter(
      (link) => statSync(link, { throwIfNoEntry: false }) && readlinkSync(link).startsWith(folder),
    );
}

describe('a source', () => {
  const folder = useFolder();
  const spilling = (options) => ({ memoryBudget: 1e6, temporaryPath: folder.path, ...options });
  const expectSame = async (create, source, { x, y }, fitOptions) => {
    const fed = await create().fitAsync(source, { ...QUIET, ...fitOptions });
    expect(JSON.stringify(fed)).to.equal(
      JSON.stringify(create().fit(x, y, { ...QUIET, sampleWeight: fitOptions?.sampleWeight })),
    );
  };

  for (const [name, create] of Object.entries(MODELS)) {
    it(`gives the bits of memory for ${name}`, async () => {
      await startWorkers(1);
      const file = folder.write('a.csv', CSV);
      await expectSame(
        create,
        openCsv(file, spilling({ label: 'y' })),
        (await readCsv(file)).toDataset({ label: 'y' }),
      );
    });
  }

  it('does so with weights, on another engine', async () => {
    const file = folder.write('a.csv', CSV);
    const fitOptions = { sampleWeight: ROWS.map((_, i) => i % 4), engine: createFarEngine() };
    const data = (await readCsv(file)).toDataset({ label: 'y' });
    await expectSame(
      MODELS.LogisticRegression,
      openCsv(file, spilling({ label: 'y' })),
      data,
      fitOptions,
    );
  });

  it('does so for sparse rows', async () => {
    const file = folder.at('a.libsvm');
    await writeLibSVM(file, { x: topics(9000, 200, 3), y: range(9000).map((i) => i % 3) });
    for (const name of ['SVM', 'KMeans', 'a pipeline']) {
      await expectSame(MODELS[name], openLibSVM(file, spilling()), await readLibSVM(file));
    }
    const model = await new KNN({ k: 1 }).fitAsync(openLibSVM(file));
    expect(model.predictOne(topics(9000, 200, 3)[8000])[0].index).to.equal(8000);
    await expectRejection(model.fitAsync(openLibSVM(file, spilling())), 'limit', 'memoryBudget');
  });

  it('does so for tables and text', async () => {
    const file = folder.at('a.csv.gz');
    await writeCsv(file, customers(18_000));
    const table = await readCsv(file);
    const columns = { seats: pipeline(new fitkit.Imputer(), new fitkit.MinMaxScaler()) };
    const create = () =>
      pipeline(
        new fitkit.TableVectorizer({ columns }),
        new StandardScaler(),
        new LogisticRegression(),
      );
    await expectSame(
      create,
      openCsv(file, spilling({ label: 'plan' })),
      table.toDataset({ label: 'plan' }),
    );
    const roles = { label: 'churned', features: ['note'] };
    await expectSame(
      () => pipeline(new fitkit.TfidfVectorizer(), new LogisticRegression()),
      openCsv(file, spilling(roles)),
      table.toDataset(roles),
    );
  });

  it('does so for ratings', async () => {
    const all = ratings(300, 90).map(([user, item, rating]) => ({
      user: `u${user}`,
      item,
      rating,
    }));
    const file = folder.at('a.csv');
    await writeCsv(file, [...all, ...all.slice(0, 500)].reverse());
    const x = await readCsv(file);
    const sampleWeight = range(x.rows).map((i) => i % 3);
    for (const [options, fitOptions] of [
      [{}, {}],
      [{}, { sampleWeight }],
      [{ implicit: true }, { sampleWeight }],
    ]) {
      const create = () => new ALS({ ...options, iterations: 2, blocks: 4 });
      await expectSame(create, openCsv(file, spilling({ memoryBudget: 0 })), { x }, fitOptions);
    }
    await expectSame(
      () => new ALS(),
      openCsv(file, { label: 'rating' }),
      x.toDataset({ label: 'rating' }),
    );
  });

  it('reads a folder or a pattern in order, and matches columns by name', async () => {
    mkdirSync(folder.at('parts'));
    folder.write('parts/1.csv', 'a,b\n1,10\n');
    folder.write('parts/2.csv.gz', gzipSync('b;a\n20;2\n'));
    for (const name of ['0.csv', '_SUCCESS', '.1.csv.crc']) folder.write(`parts/${name}`, '');
    for (const path of ['parts', 'parts/*.csv*']) {
      expect(
        (await new StandardScaler().fitAsync(openCsv(folder.at(path), { decimal: '.' }))).means,
      ).to.deep.equal([1.5, 15]);
    }
    await expectRejection(
      new StandardScaler().fitAsync(openCsv(folder.at('parts'))),
      'bad-file',
      '2.csv.gz',
      'decimal',
    );
    folder.write('parts/3.csv', 'a,c\n1,2\n');
    await expectRejection(
      new StandardScaler().fitAsync(openCsv(folder.at('parts'), { decimal: '.' })),
      'bad-file',
      '3.csv',
      '"b"',
    );
    await expectRejection(
      new StandardScaler().fitAsync(openCsv(folder.at('*.tsv'))),
      'bad-file',
      'no file',
    );
  });

  it('reads Parquet', async () => {
    const file = folder.write(
      'a.parquet',
      Buffer.from(peerFixture('binary-tables').parquet.zstd, 'base64'),
    );
    const model = await new fitkit.Imputer().fitAsync(
      openParquet(file, { features: ['share', 'count'] }),
    );
    expect(model.fillValues).to.deep.equal([0.875, -1]);
  });

  it('spills in private, and leaves nothing after success, failure or cancellation', async () => {
    const [good, bad] = [folder.write('a.csv', CSV), folder.write('b.csv', `${CSV}1,x\n`)];
    const temporaryPath = folder.at('spill');
    mkdirSync(temporaryPath);
    const fit = (file, fitOptions) =>
      new KMeans({ k: 2 }).fitAsync(openCsv(file, spilling({ temporaryPath })), fitOptions);
    const modes = new Set();
    await fit(good, {
      onProgress: () =>
        openFilesIn(temporaryPath).forEach((link) => modes.add(statSync(link).mode & 0o777)),
    });
    expect([...modes]).to.deep.equal(process.platform === 'linux' ? [0o600] : []);
    await expectRejection(fit(bad), 'bad-file', 'line 24002');
    const controller = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0.3 && controller.abort('enough');
    expect(await rejectionOf(fit(good, { signal: controller.signal, onProgress }))).to.equal(
      'enough',
    );
    expect([readdirSync(temporaryPath), openFilesIn(temporaryPath)]).to.deep.equal([[], []]);
  });

  it('explains what is wrong with its use', async () => {
    const file = folder.write('a.csv', 'a,b,y\n1,2,p\n3,,\n');
    const fit = (options, ...rest) =>
      new LogisticRegression().fitAsync(openCsv(file, options), ...rest);
    await expectRejection(fit({ features: ['a'] }), 'invalid-input', 'no label');
    await expectRejection(fit({ label: 'z' }), 'invalid-input', '"z"');
    await expectRejection(fit({ label: 'y' }), 'invalid-input', 'x[1].b', 'Imputer');
    await expectRejection(fit({ label: 'y', features: ['a'] }), 'invalid-input', 'y[1] is a gap');
    await expectRejection(fit({ label: 'y' }, [0, 1]), 'invalid-input', 'leave y out');
    await expectRejection(
      fit({ label: 'y', features: ['a'], memoryBudget: 0, temporaryPath: folder.at('absent') }),
      'bad-file',
      'spill',
      'temporaryPath',
    );
    expectError(() => new StandardScaler().fit(openCsv(file)), 'invalid-input', 'fitAsync');
    const late = folder.write('b.csv', `${CSV}${range(24).fill(1).with(2, '')},1\n`);
    await expectRejection(
      new StandardScaler().fitAsync(openCsv(late)),
      'invalid-input',
      'x[24000].c2',
    );
  });
});

describe('writePredictions', () => {
  const folder = useFolder();

  it('refuses to write over its source', async () => {
    const path = folder.write('own.csv', 'a\n1\n');
    const model = fitkit.KMeans.fromCentroids([[0]]);
    const error = await writePredictions(model, openCsv(path), path).catch((thrown) => thrown);
    expect(error.code).to.equal('invalid-option');
    expect((await readCsv(path)).names).to.deep.equal(['a']);
  });

  it('writes what predict gives, in order, beside the columns to keep', async () => {
    const { x, y } = Table.from(customers(20_000)).toDataset({ label: 'plan' });
    const model = pipeline(
      new fitkit.TableVectorizer(),
      new LogisticRegression({ regularization: 1 }),
    ).fit(x, y);
    await writeCsv(folder.at('x.csv'), x.select(x.names.toReversed()));
    await writePredictions(
      model,
      openCsv(folder.at('x.csv'), { label: 'plan' }),
      folder.at('y.csv'),
      { keep: ['id'], probabilities: true },
    );
    const written = await readCsv(folder.at('y.csv'));
    expect(written.names).to.deep.equal([
      'id',
      'prediction',
      ...['free', 'pro', 'team'].map((plan) => `probability_${plan}`),
    ]);
    expect(String(written.column('id'))).to.equal(String(x.column('id')));
    expect(String(written.column('prediction'))).to.equal(String(model.predict(x)));
    expect(written.column('probability_pro').at(-1)).to.equal(
      model.predictProbabilities(x).at(-1)[1],
    );
  });

  it('gives LibSVM rows the width of the model, and lists neighbours', async () => {
    const model = new KNN({ k: 1 }).fit([
      [0, 0],
      [3, 4],
    ]);
    await writePredictions(model, openLibSVM(folder.write('x', '0 1:-1\n0\n')), folder.at('y.csv'));
    expect(readFileSync(folder.at('y.csv'), 'utf8')).to.equal('index_1,distance_1\n0,1\n0,0\n');
  });

  it('needs only the pairs for a model that was fitted on triples', async () => {
    const model = await new ALS().fitAsync(
      openCsv(folder.write('r.csv', 'user,item,rating\n1,2,4\n')),
      QUIET,
    );
    await writePredictions(
      model,
      openCsv(folder.write('x.csv', 'item,user\n2,1\n')),
      folder.at('y.csv'),
    );
    expect(readFileSync(folder.at('y.csv'), 'utf8')).to.equal('prediction\n4\n');
    await expectRejection(
      writePredictions(model, openCsv('x.csv'), folder.at('y.parquet')),
      'invalid-option',
      '.csv',
    );
  });

  it('leaves the file as it was after a late fault', async () => {
    const model = new KMeans({ k: 1 }).fit([range(24)]);
    const [source, output] = [
      openCsv(folder.write('x.csv', `${CSV}oops\n`), { label: 'y' }),
      folder.write('y.csv', 'old'),
    ];
    await expectRejection(writePredictions(model, source, output), 'bad-file', 'line 24002');
    await expectRejection(writePredictions(model.clone(), source, output), 'not-fitted');
    expect([readdirSync(folder.path), readFileSync(output, 'utf8')]).to.deep.equal([
      ['x.csv', 'y.csv'],
      'old',
    ]);
  });
});
