import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { range } from '../support/data.js';
import { COMMAND, ROOT, runNode, useFolder } from '../support/processes.js';

describe('the flag --plot', () => {
  const folder = useFolder();
  const run = (words, command = COMMAND) =>
    runNode([command, ...words.split(' ')], { cwd: folder.path });
  const plotOf = (words) => {
    const { status, stderr } = run(`${words} --plot plot.svg`);
    expect(status, stderr).to.equal(0);
    return readFileSync(folder.at('plot.svg'), 'utf8');
  };

  it('shows the clusters of kmeans under their ids', () => {
    folder.write('points.txt', 'lat lon\n0 0\n0 1\n9 9\n9 8\n');
    folder.write('start.txt', 'west 0 0\neast 9 9\n');
    const svg = plotOf('kmeans --points points.txt --centroids start.txt');
    expect(svg).to.include('>2 clusters<').and.include('>west<').and.include('>lon<');
  });

  it('shows what suits the model of train', () => {
    const lines = range(50).map(
      (i) => `${i % 2 ? 100 + i : i},${i % 7},${i % 2 ? '<b>' : 'low'}\n`,
    );
    folder.write('rows.csv', `size,day,kind\n${lines.join('')}`);
    const train = (words) => plotOf(`train ${words} --folds 0`);
    expect(train('svm rows.csv --label kind')).to.include('Accuracy 100.0%').and.not.include('<b>');
    expect(train('ridge rows.csv --label size')).to.include('>10 rows; root mean');
    expect(train('kmeans rows.csv --set k=2')).to.include('>2 clusters<');
    expect(train(`als ${join(ROOT, 'samples/book-ratings.csv')}`)).to.include(
      'after 10 iterations',
    );
  });

  it('fails before the work, and leaves no file, without a name in .svg or the packages', () => {
    expect(run('kmeans --plot plot.png')).to.include({ status: 1, stdout: '' });
    for (const name of ['dist', 'package.json'])
      cpSync(join(ROOT, name), folder.at(name), { recursive: true });
    mkdirSync(folder.at('node_modules'));
    for (const name of readdirSync(join(ROOT, 'node_modules')).filter(
      (own) => own !== 'linkedom',
    )) {
      symlinkSync(join(ROOT, 'node_modules', name), folder.at(`node_modules/${name}`), 'junction');
    }
    const { status, stderr } = run('kmeans --plot plot.svg', folder.at('dist/joined/command.js'));
    expect([status, existsSync(folder.at('plot.svg'))]).to.deep.equal([1, false]);
    expect(stderr).to.include('npm install @observablehq/plot linkedom');
  });
});
