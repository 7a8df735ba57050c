// The code of docs/spark.md, of the reference of fitkit/spark and of examples/spark.js, as a reader runs it.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { KMeans, pipeline, StandardScaler } from 'fitkit';
import { loadModel, openCsv, readCsv, writePredictions } from 'fitkit/node';
import { findExports, withImports } from '../manual/imports.js';
import { PAGES } from '../manual/pages.js';
import { compile, runCode, stopHost } from '../manual/programs.js';
import { createProject } from '../manual/project.js';
import { ROOT, runNode, useFolder } from '../support/processes.js';
import { cluster, spark } from './set-up.js';
import { closeSharedEngine, expectAlike, linesOf, readParts } from './support.js';

const read = (...names) => readFileSync(join(...names), 'utf8');

/** The code with something of this machine in the place of a text, which it must have. */
function substitute(code, text, ours) {
  expect(code).to.include(text);
  return code.replaceAll(text, () => ours);
}

describe('docs/spark.md', () => {
  const { blocks } = PAGES.find(({ path }) => path === 'docs/spark.md');
  before(closeSharedEngine);
  after(stopHost);

  it('has no block that is not run here', () => {
    expect(blocks.map(({ language }) => language)).to.deep.equal(['sh', 'js']);
  });

  it('runs the command on the Spark of a virtual environment', () => {
    const cwd = createProject();
    // The suite has made the environment in the page's way, so pip finds nothing to download.
    symlinkSync(dirname(dirname(spark.env.PYSPARK_PYTHON)), join(cwd, '.venv'));
    const code = substitute(blocks[0].code, 'python3 -m venv .venv && ', '');
    const env = {
      ...process.env,
      SPARK_HOME: undefined,
      PYSPARK_PYTHON: undefined,
      PIP_NO_INDEX: '1',
      PIP_QUIET: '1',
      npm_config_offline: 'true',
    };
    function run(script) {
      const options = { cwd, env, encoding: 'utf8', timeout: 300_000 };
      const { status, stdout, stderr } = spawnSync('bash', ['-ec', script], options);
      expect(status, stderr).to.equal(0);
      const lines = stdout.trim().split('\n');
      return lines.map((line) => line.split(' ').slice(1).map(Number)).sort((a, b) => a[0] - b[0]);
    }
    const far = run(code);
    expect(far).to.have.length(4);
    expectAlike(far, run(substitute(code, " --master 'local[*]'", '')));
  });

  it('fits, predicts and saves on the cluster', async () => {
    const folder = createProject();
    mkdirSync(join(folder, 'points'));
    for (const seed of [1, 2]) {
      const line = (random, row) => [10 * (row % 7) + random(), 10 * ((3 * row) % 7) + random()];
      writeFileSync(join(folder, `points/${seed}.csv`), `a,b\n${linesOf(350, line, seed)}`);
    }
    let code = substitute(blocks[1].code, 'spark://host:7077', cluster.master);
    code = substitute(code, 'hdfs://host', `file://${folder}`);
    await runCode(code, 'js', join(folder, 'program'));

    const [far, points] = [
      await loadModel(join(folder, 'model.json')),
      openCsv(join(folder, 'points')),
    ];
    const near = await pipeline(new StandardScaler(), new KMeans({ k: 7 })).fitAsync(points);
    expect(far.steps[1].clusterSizes).to.deep.equal(Array(7).fill(100));
    expectAlike(far.steps[1].cost, near.steps[1].cost);
    await writePredictions(far, points, join(folder, 'near.csv'));
    expect(readParts(join(folder, 'labels'))).to.equal(read(folder, 'near.csv'));
  });
});

describe('the reference of fitkit/spark', () => {
  const sections = readdirSync(join(ROOT, 'src/spark')).flatMap((name) =>
    read(ROOT, 'src/spark', name)
      .replace(/^ *\* ?/gm, '')
      .split('@example')
      .slice(1)
      .map((text) => ({ name, code: /^\s*```ts\n(.*?)```/s.exec(text)?.[1] })),
  );
  after(stopHost);

  it('has an example', () => void expect(sections).to.not.be.empty);

  for (const { name, code } of sections) {
    it(`has one in ${name} that compiles, runs and prints what it says`, async () => {
      expect(code, 'the ts block after @example').to.be.a('string');
      const path = join(createProject(), 'example');
      const program = withImports(code, findExports());
      writeFileSync(`${path}.ts`, program);
      compile([`${path}.ts`])(`${path}.ts`);
      await runCode(program, 'ts', path);
    });
  }
});

describe('examples/spark.js', () => {
  const folder = useFolder();

  it('labels every postal code, in clusters of the sizes that it prints', async () => {
    const { status, stdout, stderr } = runNode([join(ROOT, 'examples/spark.js')], {
      cwd: folder.path,
    });
    expect(status, stderr).to.equal(0);
    const labels = await readCsv(folder.write('all.csv', readParts(folder.at('postal-clusters'))));
    const places = await readCsv(join(ROOT, 'node_modules/vega-datasets/data/zipcodes.csv'));
    expect(labels.column('zip_code')).to.deep.equal(places.column('zip_code'));

    const sizes = Array(6).fill(0);
    for (const label of labels.column('prediction')) sizes[label]++;
    expect(stdout.match(/\d+(?= postal codes)/g).map(Number)).to.deep.equal(sizes);
  });
});
