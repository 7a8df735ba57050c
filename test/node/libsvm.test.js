import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { parseLibSVM } from 'fitkit';
import { readLibSVM, writeLibSVM } from 'fitkit/node';
import { expectError, expectRejection, forAll } from '../support/assertions.js';
import { range } from '../support/data.js';
import { useFolder } from '../support/processes.js';

const plain = ({ x, y }) => ({ x: x.to2DArray(), y });
const CLEAN = '1 1:0.5 3:-2\n-1\n0.25 2:30\n';
const EXPECTED = {
  x: [
    [0.5, 0, -2],
    [0, 0, 0],
    [0, 30, 0],
  ],
  y: [1, -1, 0.25],
};

const AS_SAVED = {
  'a row of only a label': CLEAN,
  'no last line end': CLEAN.trim(),
  'CR LF': CLEAN.replaceAll('\n', '\r\n'),
  'CR alone': CLEAN.replaceAll('\n', '\r'),
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'comments, tabs and padding': '# made by hand\n 1\t1:0.5   3:-2 # first\n\n-1 \n0.25 2:30#last\n',
  'unsorted and repeated indices': '1 3:-2 1:0.25 1:0.25\n-1 2:1 2:-1\n0.25 2:30\n',
  'query ids, zeros and other spellings': '+1 qid:7 1:.5 2:0 3:-2.\n-1.0 1:0\n2.5e-1 2:3E1\n',
};

describe('LibSVM', () => {
  const folder = useFolder();

  for (const [way, content] of Object.entries(AS_SAVED)) {
    it(`reads ${way}`, async () => {
      for (const data of [parseLibSVM(content), await readLibSVM(folder.write('data', content))]) {
        expect(plain(data)).to.deep.equal(EXPECTED);
        expect([...data.x.indices]).to.deep.equal([0, 2, 1]);
      }
    });
  }

  it('lets columns settle the width, and says what that leaves out', () => {
    const warnings = [];
    expect(parseLibSVM(CLEAN, { columns: 5 }).x.columns).to.equal(5);
    const { x } = parseLibSVM(CLEAN, {
      columns: 2,
      onWarning: (warning) => warnings.push(warning),
    });
    expect(x.to2DArray()).to.deep.equal(EXPECTED.x.map((row) => row.slice(0, 2)));
    expect(warnings.join()).to.include('1 value beyond column 2');
    expect(parseLibSVM('1 0:4', { zeroBased: true }).x.to2DArray()).to.deep.equal([[4]]);
  });

  it('names the line and the fault', async () => {
    const faults = [
      ['python 2:1', 'the label "python"'],
      ['#N/A 2:1', 'the label "#N/A"'],
      ['1,0 2:1', 'list of labels'],
      [' 2:1 3:1', 'no label'],
      ['1 0:1', 'zeroBased'],
      ...[
        '2',
        '2:',
        ':1',
        '2:abc',
        '2:1:3',
        '2:1,5',
        '-2:1',
        '1.5:1',
        '2:1e999',
        '2:1.2.3',
        '2:-',
      ].map((field) => [`1 ${field}`, `"${field}"`]),
    ];
    for (const [line, text] of faults)
      expectError(() => parseLibSVM(`1 1:1\n\n${line}\n`), 'bad-file', 'line 3', text);
    expectError(() => parseLibSVM('# nothing\n'), 'bad-file', 'no rows');
    expectError(() => parseLibSVM('1 99999999999:1\n'), 'limit', 'line 1', '2147483647');
    const long = `1 1:1\n1${' 1:1'.repeat(1.5e6)}\n`;
    expectError(() => parseLibSVM(long), 'limit', 'line 2', '4 MiB');
    await expectRejection(readLibSVM(folder.write('long', long)), 'limit', 'line 2', '4 MiB');
    await expectRejection(readLibSVM(folder.at('none')), 'bad-file', 'no such file');
  });

  it('reads every decimal as JavaScript does', () => {
    forAll(fc.array(fc.stringMatching(/^-?[1-9]\d{0,9}\.\d{0,12}$/), { minLength: 1 }), (texts) => {
      const { x, y } = parseLibSVM(texts.map((text) => `${text} 1:${text}\n`).join(''));
      expect([y, [...x.values]]).to.deep.equal([texts.map(Number), texts.map(Number)]);
    });
  });

  it('writes what it reads back, over many pieces', async () => {
    await writeLibSVM(folder.at('small'), EXPECTED);
    expect(readFileSync(folder.at('small'), 'utf8')).to.equal(CLEAN);
    const x = range(40_000).map((i) => [i % 3, Math.sin(i) * 10 ** ((i % 60) - 30), 1 / (i + 1)]);
    const data = { x, y: range(40_000) };
    await writeLibSVM(folder.at('large'), data);
    expect(JSON.stringify(plain(await readLibSVM(folder.at('large'))))).to.equal(
      JSON.stringify(data),
    );
  });

  it('writes nothing if a label or a value is not a number', async () => {
    await expectRejection(
      writeLibSVM(folder.at('out'), { x: [[1]], y: ['a'] }),
      'invalid-input',
      'y[0]',
    );
    await expectRejection(
      writeLibSVM(folder.at('out'), { x: [[NaN]], y: [1] }),
      'invalid-input',
      'x[0][0]',
    );
    expect(existsSync(folder.at('out'))).to.equal(false);
  });
});
