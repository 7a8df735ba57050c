import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import {
  FeatureHasher,
  KMeans,
  LogisticRegression,
  MultipleLinearRegression,
  pipeline,
  StandardScaler,
  TableVectorizer,
} from 'fitkit';
import { openCsv, openLibSVM, openParquet, readCsv, writePredictions } from 'fitkit/node';
import { peerFixture } from '../support/data.js';
import { useFolder } from '../support/processes.js';
import { expectAlike, failureOf, linesOf, readParts, residentFiles, useEngine } from './support.js';

/** Enough for a file to be cut in three. */
const ROWS = 150_000;
const PADDING = 'x'.repeat(20);

describe('files on Spark', () => {
  const [on, folder] = [useEngine(), useFolder()];
  const identity = MultipleLinearRegression.fromWeights({ weights: [1], intercept: 0 });
  const large = (line, header = 'value,name') => `${header}\n${linesOf(ROWS, line)}`;
  const plain = (random, row) => `${random().toFixed(6)},${PADDING}${row}`;

  /** Every row comes back in order, with its value and its name. */
  async function expectSameRows(path, options) {
    const source = openCsv(path, { features: ['value'], ...options });
    await writePredictions(identity, source, folder.at('far'), { keep: ['name'], ...on });
    await writePredictions(identity, source, folder.at('near.csv'), { keep: ['name'] });
    expect(
      readParts(folder.at('far')) === readFileSync(folder.at('near.csv'), 'utf8'),
      'the same text',
    ).to.equal(true);
  }

  async function expectSameFailure(model, source, code = 'bad-file') {
    const near = await failureOf(model.fitAsync(source), code);
    expect((await failureOf(model.fitAsync(source, on), code)).message).to.equal(near.message);
    return near.message;
  }

  for (const [name, content, options] of [
    [
      'a mark, a title and CR LF',
      () => `\ufeffOur data\n\n${large(plain)}`.replaceAll('\n', '\r\n'),
    ],
    ['CR alone, without one at the end', () => large(plain).trim().replaceAll('\n', '\r')],
    [
      'line ends within quotes',
      () => large((random, row) => `${random()},"${'1,a\n'.repeat(8)}${row}"`),
    ],
    [
      'a code page and decimal commas',
      () =>
        Buffer.from(
          large((random, row) => `${row},5;café ${PADDING}${row}`, 'value;name'),
          'latin1',
        ),
    ],
    [
      'UTF-16',
      () => Buffer.from(`\ufeff${large((random, row) => `${row},Ċ上${PADDING}`)}`, 'utf16le'),
    ],
    [
      'a mark against a stated encoding',
      () => '\ufeffvalue,name\n1,é\n',
      { encoding: 'windows-1251' },
    ],
    ['gzip under a plain name', () => gzipSync(large(plain))],
    ['a footer', () => `${large(plain)}Exported today\n`, { footer: 1 }],
    [
      'a decimal mark that only a late row settles',
      () =>
        large((_, row) => `${row === ROWS - 5 ? '2,5' : row % 900};${PADDING}${row}`, 'value;name'),
    ],
  ]) {
    it(`reads as one machine does: ${name}`, () =>
      expectSameRows(folder.write('x.csv', content()), options));
  }

  it('reads a folder of uneven files with their own orders of columns, and evens them out', async () => {
    mkdirSync(folder.at('in [1] 100%'));
    const files = {
      'a.csv': 'value,name\n1,first\n',
      'b.csv': large((random, row) => `${PADDING}${row},${random()}`, 'name,value'),
      'c.csv.gz': gzipSync(large(plain)),
      'd.csv': '',
      'e.csv': 'value,name\n',
      'notes.txt': 'not data',
      _SUCCESS: '',
    };
    for (const [name, content] of Object.entries(files))
      folder.write(`in [1] 100%/${name}`, content);
    await expectSameRows(folder.at('in [1] 100%'));
    const parts = readdirSync(folder.at('far')).filter((name) => name.startsWith('part-'));
    const rows = await Promise.all(
      parts.map(async (name) => (await readCsv(folder.at(`far/${name}`))).rows),
    );
    expect(rows).to.have.length(3);
    for (const count of rows) expect(count).to.be.closeTo((2 * ROWS) / 3, ROWS / 10);
  });

  it('types a column by all its rows', async () => {
    const path = folder.write(
      'x.csv',
      large(
        (_, row) => `${row === ROWS - 5 ? '007' : 10 + (row % 5)},${PADDING}${row}`,
        'zip,name',
      ),
    );
    const fit = (options) =>
      new TableVectorizer().fitAsync(openCsv(path, { features: ['zip'] }), options);
    expect((await fit(on)).featureNames())
      .to.deep.equal((await fit()).featureNames())
      .and.have.length.above(4);
  });

  it('reads Parquet and LibSVM', async () => {
    const bytes = Buffer.from(peerFixture('binary-tables').parquet.snappy, 'base64');
    const parquet = openParquet(folder.write('x.parquet', bytes), { features: ['share', 'count'] });
    const vectorize = async (options) =>
      (await new TableVectorizer().fitAsync(parquet, options)).toJSON();
    expect(await vectorize(on)).to.deep.equal(await vectorize());

    const text = linesOf(
      ROWS,
      (random, row) => `${row % 2} 1:${random()} ${row === ROWS - 1 ? 9 : 3}:${random()}`,
    );
    const scale = (options) =>
      new StandardScaler().fitAsync(openLibSVM(folder.write('x.svm', text)), options);
    expectAlike((await scale(on)).deviations, (await scale()).deviations);
  });

  it('names the line or the row at fault, as one machine does', async () => {
    const spoil = (bad) =>
      folder.write(
        'x.csv',
        large((random, row) => (row === ROWS - 7 ? bad : `${random()},${PADDING}${row % 2}`)),
      );
    const labelled = (path) => openCsv(path, { label: 'name' });
    const model = new LogisticRegression();
    expect(await expectSameFailure(model, labelled(spoil('oops,a')))).to.include(
      `line ${ROWS - 5}:`,
    );
    expect(await expectSameFailure(model, labelled(spoil(',a')), 'invalid-input')).to.include(
      `x[${ROWS - 7}]`,
    );
    expect(await expectSameFailure(model, labelled(spoil('1,')), 'invalid-input')).to.include(
      `y[${ROWS - 7}]`,
    );
    await expectSameFailure(model, openCsv(spoil('1,a'), { label: 'nmae' }), 'invalid-input');
    await expectSameFailure(
      model,
      labelled(
        folder.write(
          'x.csv',
          `${large((random, row) => `${PADDING}${row % 2},${random()}`, 'name,value')}Total,5\n`,
        ),
      ),
    );
    await expectSameFailure(
      model,
      openLibSVM(folder.write('x.svm', `${linesOf(ROWS, (random) => `1 1:${random()}`)}1 2:x\n`)),
    );
    await expectSameFailure(model, openParquet(folder.write('x.parquet', 'PAR1 and no more')));
    await expectSameFailure(model, labelled(folder.at('none.csv')));
    await expectSameFailure(model, labelled(folder.write('x.csv', '')));
    await expectSameFailure(
      model,
      labelled(folder.write('x.csv', 'value,name\n')),
      'invalid-input',
    );
  });

  it('says what to do about a file that Spark cannot read', async () => {
    const fit = (path) => new StandardScaler().fitAsync(openCsv(path, { features: ['value'] }), on);
    const packed = gzipSync(large(plain));
    for (const [path, words] of [
      ['nosuch://localhost/x.csv', 'no file system for nosuch://'],
      ['s3a://bucket/x.csv', 'hadoop-aws'],
      [folder.write('x.csv.gz', packed.subarray(0, -5000)), 'x.csv.gz'],
      [folder.write('_x.csv', 'value\n1\n'), 'Rename it'],
    ]) {
      expect((await failureOf(fit(path), 'bad-file')).message).to.include(words);
    }
  });

  it('replaces earlier predictions only when it succeeds, and never other files', async () => {
    const out = folder.at('out.csv.gz');
    const write = (text, path = out) =>
      writePredictions(identity, openCsv(folder.write('x.csv', text)), path, on);
    await write('value\n1\n2\n3\n4\n');
    await write('value\n5\n');
    expect((await failureOf(write('value,b\n1,\n'), 'invalid-input')).message).to.include('x[0]');
    expect(readdirSync(folder.path).sort()).to.deep.equal(['out.csv.gz', 'x.csv']);
    expect((await readCsv(join(out, 'part-00000.csv.gz'))).column('prediction')).to.deep.equal([5]);
    expect(existsSync(join(out, 'part-00001.csv.gz'))).to.equal(false);
    expect((await failureOf(write('value\n1\n', folder.path), 'bad-file')).message).to.include(
      'other files',
    );
    await write('value\n', folder.at('none'));
    expect(readParts(folder.at('none'))).to.equal('prediction\n');
  });

  it("lets go of a fit's partitions with the next", async () => {
    const source = openCsv(
      folder.write('x.csv', `note\n${linesOf(300, (_, row) => `word${row % 9} other${row % 4}`)}`),
    );
    const fit = () =>
      pipeline(new FeatureHasher({ nFeatures: 64 }), new KMeans({ k: 2 })).fitAsync(source, on);
    await fit();
    const first = residentFiles();
    await fit();
    expect(first).to.not.deep.equal([]);
    expect(first.filter((path) => existsSync(path))).to.deep.equal([]);
  });
});
