import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'chai';
import * as fitkit from 'fitkit';
import { openCsv, writePredictions } from 'fitkit/node';
import { findPort, LOOPBACK } from '../../scripts/spark-cluster.js';
import { ROOT, useFolder } from '../support/processes.js';
import { cluster } from './set-up.js';
import {
  closeSharedEngine,
  connect,
  descendantsOf,
  expectEnded,
  failureOf,
  pointsText,
  smallConf,
  useEngine,
} from './support.js';

const { KMeans, pipeline, StandardScaler } = fitkit;
const features = ['a', 'b', 'c'];

/** The driver's processes below one, and the executors with all that is below them. */
const applicationOf = (pid) => [
  ...descendantsOf(pid).filter(({ command }) => command.includes('fitkit_bridge')),
  ...descendantsOf(cluster.worker),
];

async function withVariables(variables, work) {
  const before = { ...process.env };
  Object.assign(process.env, variables);
  try {
    return await work();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
    Object.assign(process.env, before);
  }
}

describe('connectSpark', () => {
  const folder = useFolder();
  before(closeSharedEngine);

  async function expectRefusal(options, words, code = 'engine') {
    expect((await failureOf(connect(options), code)).message).to.match(words);
    await expectEnded(applicationOf(process.pid));
  }

  it('says that there is no Spark', () =>
    expectRefusal({ sparkHome: folder.path }, /no spark-submit.*pip install pyspark/));

  it('says that there is no Java', () =>
    withVariables({ JAVA_HOME: folder.path }, () => expectRefusal({}, /no Java.*JAVA_HOME/)));

  it('says that there is no Python', () =>
    withVariables({ PYSPARK_PYTHON: folder.at('python') }, () =>
      expectRefusal({}, /no Python.*PYSPARK_PYTHON/),
    ));

  it('says that there is no folder for the bridge', () =>
    withVariables({ TMPDIR: folder.at('none') }, () => expectRefusal({}, /none\. Set TMPDIR/)));

  it('says that the executors have no Node', () =>
    expectRefusal({ nodePath: folder.at('node') }, /no Node at .*nodePath/));

  it('says that the master does not answer', async () =>
    expectRefusal({ master: `spark://${LOOPBACK}:${await findPort()}` }, /does not answer/));

  it('says that the master is no address', () =>
    expectRefusal({ master: 'sprak' }, /no address/, 'invalid-option'));

  it('says that no executor comes', () => {
    const conf = {
      'spark.executor.memory': '64g',
      'spark.scheduler.minRegisteredResourcesRatio': 0,
    };
    return expectRefusal({ conf, timeout: 25_000 }, /no executor for 25 s.*memory/);
  });

  it('can be cancelled', async () => {
    const signal = AbortSignal.timeout(2000);
    expect(await connect({ signal }).catch((error) => error)).to.equal(signal.reason);
    await expectEnded(applicationOf(process.pid));
  });

  it('keeps secrets off the command line, and leaves no process or folder after close', async () => {
    const engine = await connect({ conf: { 'spark.hadoop.fs.s3a.secret.key': 'hush-hush' } });
    const processes = applicationOf(process.pid);
    const commands = processes.map(({ command }) => command).join('\n');
    expect(commands).to.include('fitkit-executor.mjs').and.not.include('hush-hush');
    const bridge = /\S+fitkit_bridge\.py/.exec(commands)[0];

    const source = openCsv(folder.write('x.csv', pointsText(100)), { features });
    const running = failureOf(new StandardScaler().fitAsync(source, { engine }), 'engine');
    await Promise.all([engine.close(), engine.close()]);
    expect((await running).message).to.include('closed');
    await expectEnded(processes);
    expect(existsSync(dirname(bridge))).to.equal(false);
  });

  for (const ending of ['is killed within a fit', 'ends without close']) {
    it(`leaves no process when Node ${ending}`, async () => {
      const program = `
        import { KMeans } from 'fitkit';
        import { openCsv } from 'fitkit/node';
        import { connectSpark } from 'fitkit/spark';
        const engine = await connectSpark(${JSON.stringify({ master: cluster.master, conf: smallConf() })});
        const source = openCsv(process.argv[1], { features: ['a', 'b'] });
        await new KMeans({ k: 3 }).fitAsync(source, { engine, onProgress: ({ loss }) => loss > 0 && console.log(loss) });`;
      const words = ['--input-type=module', '-e', program, folder.write('x.csv', pointsText(500))];
      const child = spawn(process.execPath, words, {
        cwd: ROOT,
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      const exit = once(child, 'exit');
      await once(child.stdout, 'data');
      const processes = applicationOf(child.pid);
      expect(processes.length).to.be.above(4);
      if (ending.includes('killed')) child.kill('SIGKILL');
      expect((await exit)[0]).to.equal(ending.includes('killed') ? null : 0);
      await expectEnded(processes);
    });
  }
});

describe('an engine', () => {
  const [on, folder] = [useEngine(), useFolder()];

  it('refuses by name what it cannot run, before it looks for the files', async () => {
    class Doubler extends fitkit.BaseTransformer {
      apply(x) {
        return x;
      }
    }
    const source = openCsv(folder.at('none.csv'), { label: 'y' });
    const distanceMetric = (a, b) => Math.abs(a[0] - b[0]);
    const lossFunction = { loss: () => 0, derivative: () => 0 };
    const own = pipeline(new Doubler(), new KMeans({ k: 1 })).fit([[1]]);
    for (const [start, name] of [
      [() => own.fitAsync(source, on), 'Doubler'],
      [() => writePredictions(own, source, folder.at('out'), on), 'Doubler'],
      [
        () => new fitkit.TableVectorizer({ columns: { a: new Doubler() } }).fitAsync(source, on),
        'TableVectorizer',
      ],
      [() => new KMeans({ k: 2, distanceMetric }).fitAsync(source, on), 'distanceMetric of KMeans'],
      [
        () => new KMeans({ k: 2 }).fitAsync(source, { ...on, parameters: { distanceMetric } }),
        'distanceMetric',
      ],
      [
        () => new fitkit.LBFGS({ lossFunction }).optimizeAsync(source, undefined, undefined, on),
        'lossFunction',
      ],
      [
        () => new fitkit.StochasticOutlierSelection().fitAsync(source, on),
        'StochasticOutlierSelection',
      ],
      [() => new StandardScaler().fitAsync(source, { ...on, sampleWeight: [1] }), 'sampleWeight'],
    ]) {
      expect((await failureOf(start(), 'invalid-option')).message).to.include(name);
    }
  });

  it('reports progress, is cancelled at any moment, and goes on working', async () => {
    const source = openCsv(folder.write('x.csv', pointsText(60_000)), { features });
    const model = new KMeans({ k: 5 });
    for (const delay of [0, 30, 300, 1500]) {
      const signal = AbortSignal.timeout(delay);
      const endless = { k: 300, init: 'random', refine: false, convergenceThreshold: 0 };
      expect(
        await model
          .fitAsync(source, { ...on, signal, parameters: endless })
          .catch((error) => error),
      ).to.equal(signal.reason);
      expect(model.fitted).to.equal(false);
    }
    const fractions = [];
    await model.fitAsync(source, { ...on, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect(new Set(fractions).size).to.be.above(3);
    expect(fractions.at(-1)).to.equal(1);
  });
});
