// What takes too long, or too much of the machine, for every run of the tests.
import { spawnSync } from 'node:child_process';
import { constants } from 'node:buffer';
import { statSync } from 'node:fs';
import { expect } from 'chai';
import { COMMAND, ROOT, runModule, useFolder } from '../support/processes.js';
import { range } from '../support/data.js';

describe('large data', () => {
  const folder = useFolder();

  it('saves and loads a model that is longer than any string', () => {
    const printed = runModule(`
      import { DenseMatrix, KNN } from 'fitkit';
      import { loadModel, saveModel } from 'fitkit/node';
      const x = new DenseMatrix(new Float64Array(52e6).map((_, i) => i), 52e4, 100);
      const path = ${JSON.stringify(folder.at('model.json'))};
      await saveModel(new KNN({ k: 1, distanceMetric: 'manhattan' }).fit(x), path);
      const [{ index, distance }] = (await loadModel(path)).predictOne(x.getRow(519_999));
      console.log(index, distance);`);
    expect(printed).to.equal('519999 0\n');
    expect(statSync(folder.at('model.json')).size).to.be.above(constants.MAX_STRING_LENGTH);
  });

  it('says so when there is no more room to spill', () => {
    const program = `
      import { StandardScaler } from 'fitkit';
      import { openCsv } from 'fitkit/node';
      const source = openCsv(process.argv[1], { memoryBudget: 0 });
      await new StandardScaler().fitAsync(source).catch((error) => console.log(error.code, error.message));`;
    const words = [
      process.execPath,
      '--input-type=module',
      '-e',
      program,
      folder.write('a.csv', '1,2\n'.repeat(1e5)),
    ];
    const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 100; exec "$@"', 'sh', ...words], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    expect(stdout).to.match(/^bad-file Cannot spill .* the disk is full/);
  });

  it('trains on all of a large file, and cross-validates on a sample', () => {
    const lines = range(1000).map((i) => `${i % 7},${i % 5},${(i % 7) - (i % 5)}\n`);
    const file = folder.write('a.csv', `a,b,y\n${lines.join('').repeat(2500)}`);
    const { stdout } = spawnSync(process.execPath, [
      COMMAND,
      'train',
      'linear',
      file,
      '--label',
      'y',
      '--json',
    ]);
    const { rows, validatedRows, mean } = JSON.parse(stdout);
    expect(rows).to.equal(2_500_000);
    expect(validatedRows).to.be.within(1e6, 1.5e6);
    expect(mean).to.be.closeTo(1, 1e-9);
  });
});
