import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { COMMAND, runNode, useFolder } from '../support/processes.js';
import { cluster } from './set-up.js';
import { closeSharedEngine, linesOf, pointsText, readParts, smallConf } from './support.js';

describe('the command with --master', () => {
  const folder = useFolder();
  before(closeSharedEngine);
  const onSpark = () => [
    '--master',
    cluster.master,
    ...Object.entries(smallConf()).flatMap((pair) => ['--conf', pair.join('=')]),
  ];
  function run(...words) {
    const { status, stdout, stderr } = runNode([COMMAND, ...words], { cwd: folder.path });
    expect(status, stderr).to.equal(0);
    return stdout;
  }

  it('labels points as it does here', () => {
    folder.write(
      'points.txt',
      linesOf(2000, (random) => `${random()} ${random()}`),
    );
    folder.write('centroids.txt', 'north 0 1\nsouth 0 0\neast 1 0\n');
    const words = [
      'kmeans',
      '--points',
      'points.txt',
      '--centroids',
      'centroids.txt',
      '--iterations',
      '3',
    ];
    run(...words, '--output', 'far', ...onSpark());
    expect(readParts(folder.at('far'), false)).to.equal(run(...words));
  });

  it('trains and predicts as it does here', () => {
    folder.write('x.csv', pointsText(1000));
    const train = [
      'train',
      'logistic-regression',
      'x.csv',
      '--label',
      'kind',
      '--features',
      'a,b,c',
      '--json',
    ];
    expect(run(...train, '--save', 'model.json', ...onSpark())).to.equal(
      run(...train, '--save', 'near.json').replace('near', 'model'),
    );
    run('predict', 'model.json', 'x.csv', '--output', 'far', ...onSpark());
    run('predict', 'near.json', 'x.csv', '--output', 'near.csv');
    expect(readParts(folder.at('far'))).to.equal(readFileSync(folder.at('near.csv'), 'utf8'));
  });

  it('asks for a folder before it starts Spark', () => {
    for (const words of [['kmeans'], ['predict', 'model.json', 'x.csv']]) {
      const { status, stderr } = runNode([COMMAND, ...words, ...onSpark()]);
      expect([status, stderr.includes('--output')]).to.deep.equal([1, true]);
    }
  });
});
