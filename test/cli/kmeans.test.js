import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { expectClose } from '../support/assertions.js';
import { range } from '../support/data.js';
import { COMMAND, ROOT, runNode, useFolder } from '../support/processes.js';
import { nearestOf } from '../support/textbook.js';

/** What Flink's example job finds on its own data. */
const FLINK = [
  [-4.904, -45.118],
  [46.732, -48.337],
  [26.636, 47.53],
  [-32.843, 35.964],
];

const parse = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));

describe('fitkit kmeans', () => {
  const folder = useFolder();
  const run = (words, options) =>
    runNode([COMMAND, 'kmeans', ...words], { cwd: folder.path, ...options });
  const start = (words) =>
    spawn(process.execPath, [COMMAND, 'kmeans', ...words], { cwd: folder.path });

  function expectFailure(words, ...parts) {
    const { status, stdout, stderr } = run(words);
    expect({ status, stdout }).to.deep.equal({ status: 1, stdout: '' });
    for (const part of parts) expect(stderr).to.include(part);
    expect(stderr).not.to.include('    at ');
  }

  it('runs on the samples with no arguments, says so, and labels them as Flink does', () => {
    const { status, stdout, stderr } = run([]);
    const points = parse(readFileSync(join(ROOT, 'samples/points.txt'), 'utf8'));
    expect(status).to.equal(0);
    expect(stderr).to.include('sample points and centroids').and.include('cost 5326.0266');
    expect(parse(stdout)).to.deep.equal(
      points.map((point) => [1 + nearestOf(point, FLINK), ...point]),
    );
  });

  it('summarises as id, centre and count', () => {
    expectClose(
      parse(run(['--summary']).stdout),
      FLINK.map((centre, c) => [c + 1, ...centre, 10]),
    );
  });

  it("keeps the centroids' own ids, in any dimension, and writes to a file", () => {
    folder.write('p', '10 0 0\n0 0 0.5\n11 0 1e-7\n');
    folder.write('c', '42 0 0 0\nsüd 9 0 0\n');
    const { status, stdout } = run([
      '-points',
      'p',
      '--centroids=c',
      '--output',
      'out',
      '--threads',
      '1',
    ]);
    expect([status, stdout]).to.deep.equal([0, '']);
    expect(readFileSync(folder.at('out'), 'utf8')).to.equal(
      'süd 10 0 0\n42 0 0 0.5\nsüd 11 0 1e-7\n',
    );
  });

  it('stops at --iterations, and says that points were still moving', () => {
    folder.write('c', '1 0\n2 1\n');
    const { stdout, stderr } = run(
      ['--points', '-', '--centroids', 'c', '--iterations', '1', '--summary'],
      { input: '0\n1\n2\n9\n' },
    );
    expect(stdout).to.equal('1 0 3\n2 4 1\n');
    expect(stderr).to.include('still moving');
  });

  it('chooses its own start with --k, under --metric and --seed', () => {
    folder.write('p', '1 0\n100 0\n0 1\n0 100\n');
    const rows = parse(
      run(['--points', 'p', '--k', '2', '--metric', 'cosine', '--seed', '3', '--summary']).stdout,
    );
    expect(rows.map(([id]) => id)).to.deep.equal([1, 2]);
    expect(rows.map((row) => row.slice(1))).to.have.deep.members([
      [1, 0, 2],
      [0, 1, 2],
    ]);
    expect(run(['--k', '4', '--metric', 'minkowski:3']).stdout.split('\n')).to.have.length(41);
  });

  it('explains bad flags and bad files', () => {
    folder.write('p', '1 2\n3 4\n');
    expectFailure(['--points', 'p'], '--k', '--centroids');
    expectFailure(['--k', '2.5'], '--k', 'whole number');
    expectFailure(['--metric', 'taxi'], 'manhattan');
    expectFailure(['--iteration', '3'], '--iterations');
    expectFailure(['--points', 'none', '--k', '1'], 'none', 'no such file');
    expectFailure(['--points', 'p', '--k', '3'], '2 points');
    expectFailure(['--output', 'no/out'], 'Cannot write no/out');
    expectFailure(['--centroids', folder.write('c', '1 2\n')], 'centroid 1', 'an id and 1 number');
    expectFailure(
      ['--centroids', folder.write('c', '1 0 0\n1 2 2\n')],
      'centroid 2',
      'also that of centroid 1',
    );
    expectFailure(['--centroids', folder.write('c', '=A1 0 0\n')], 'centroid 1', '"=A1"');
    expectFailure(['--centroids', folder.write('c', '1 0 0\n'), '--k', '2'], '--k is 2');
  });

  it('leaves the output as it was after a bad line', () => {
    folder.write('p', '1 2\n3 x\n');
    expectFailure(['--points', 'p', '--k', '1', '--output', 'out'], 'p, line 2');
    expect(readdirSync(folder.path)).to.deep.equal(['p']);
    expectFailure(
      ['--points', 'p', '--k', '1', '--output', folder.write('out', 'old')],
      'p, line 2',
    );
    expect(readFileSync(folder.at('out'), 'utf8')).to.equal('old');
  });

  it('leaves nothing behind when it is interrupted', async () => {
    const child = start(['--points', '-', '--k', '1', '--output', 'out']);
    while (readdirSync(folder.path).length === 0) await sleep(10);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).to.deep.equal([130, null]);
    expect(readdirSync(folder.path)).to.deep.equal([]);
  });

  describe('on many points', () => {
    const lines = range(1_200_000).map((i) => `${100 * (i % 2)} ${(i % 1000) / 64}\n`);
    const FILES = ['--points', 'p', '--centroids', 'c'];
    beforeEach(() => {
      folder.write('p', lines.join(''));
      folder.write('c', '0 0 0\n1 100 0\n');
    });

    it('writes every line, in order', () => {
      expect(run(FILES).stdout === lines.map((line, i) => `${i % 2} ${line}`).join('')).to.equal(
        true,
      );
    });

    it('ends quietly when its reader closes the pipe', async () => {
      const child = start(FILES);
      let stderr = '';
      child.stderr.on('data', (text) => (stderr += text));
      child.stdout.once('data', () => child.stdout.destroy());
      expect(await once(child, 'close')).to.deep.equal([0, null]);
      expect(stderr).to.match(/^1200000 points in 2 clusters.*\n$/);
    });
  });
});
