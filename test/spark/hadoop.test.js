import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { KMeans } from 'fitkit';
import { openCsv, writePredictions } from 'fitkit/node';
import { connectSpark } from 'fitkit/spark';
import { CACHE } from '../../scripts/python.js';
import { findPort, LOOPBACK, startDaemon } from '../../scripts/spark-cluster.js';
import { spark } from './set-up.js';
import { expectAlike, failureOf, linesOf, readParts, useEngine } from './support.js';

const JARS = join(spark.home, 'jars');

/** Fetches the mini cluster, in the version of Spark's own Hadoop, with the Ivy that Spark has. */
function findClassPath() {
  const version = /hadoop-client-api-(.+?)\.jar/.exec(readdirSync(JARS).join(' '))[1];
  const folder = join(CACHE, 'hadoop');
  const wanted = [
    ['org.apache.hadoop', 'hadoop-client-minicluster', version],
    ['org.junit.jupiter', 'junit-jupiter-api', '5.13.3'],
    ['org.mockito', 'mockito-core', '4.11.0'],
    ['org.bouncycastle', 'bcprov-jdk18on', '1.82'],
    ['org.bouncycastle', 'bcpkix-jdk18on', '1.82'],
    ['org.bouncycastle', 'bcutil-jdk18on', '1.82'],
  ];
  const jars = wanted.map(([group, name, own]) => {
    const jar = join(folder, `${name}-${own}.jar`);
    const words = [
      '-cache',
      join(folder, 'ivy'),
      '-dependency',
      group,
      name,
      own,
      '-confs',
      'master',
      '-types',
      'jar',
    ];
    const retrieve = ['-retrieve', join(folder, '[artifact]-[revision].[ext]')];
    const ivy = ['-cp', join(JARS, '*'), 'org.apache.ivy.Main'];
    if (!existsSync(jar)) execFileSync('java', [...ivy, ...words, ...retrieve], { stdio: 'pipe' });
    return jar;
  });
  return [...jars, join(JARS, '*')].join(delimiter);
}

describe('Hadoop', () => {
  const on = useEngine();
  const features = ['a', 'b'];
  const model = new KMeans({
    init: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    iterations: 4,
  });
  let [folder, hadoop, hdfs, classPath, near] = [];
  const shell = (...words) =>
    execFileSync(
      'java',
      [
        '-cp',
        classPath + delimiter + join(folder, 'conf'),
        'org.apache.hadoop.fs.FsShell',
        ...words,
      ],
      {
        stdio: 'pipe',
      },
    );

  before(async () => {
    [folder, classPath] = [mkdtempSync(join(tmpdir(), 'fitkit-hadoop-')), findClassPath()];
    for (const name of ['points', 'conf']) mkdirSync(join(folder, name));
    const source = fileURLToPath(new URL('MiniHadoop.java', import.meta.url));
    const words = [
      '--add-opens=java.base/java.lang=ALL-UNNAMED',
      '-cp',
      classPath,
      source,
      join(folder, 'conf'),
    ];
    hadoop = await startDaemon('env', ['-C', folder, 'java', ...words], {}, /Ready at (\S+)\./);
    hdfs = hadoop.found[1];
    copyFileSync(join(folder, 'conf/yarn-site.xml'), join(folder, 'conf/core-site.xml'));

    for (const rows of [150_000, 700]) {
      writeFileSync(
        join(folder, `points/${rows}.csv`),
        `a,b\n${linesOf(rows, (random) => [random(), random()], rows)}`,
      );
    }
    shell('-put', join(folder, 'points'), `${hdfs}/points`);
    near = await model.clone().fitAsync(openCsv(join(folder, 'points'), { features }));
    await writePredictions(near, openCsv(join(folder, 'points')), join(folder, 'near.csv'));
  });

  after(async () => {
    await hadoop?.stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  async function expectKMeans(engine, path, name) {
    const far = await model.clone().fitAsync(openCsv(path, { features }), { engine });
    expectAlike(far.centroids, near.centroids);
    await writePredictions(far, openCsv(path), `${hdfs}/${name}`, { engine });
    shell('-get', `${hdfs}/${name}`, join(folder, name));
    expect(
      readParts(join(folder, name)) === readFileSync(join(folder, 'near.csv'), 'utf8'),
      'the same labels',
    ).to.equal(true);
  }

  it('has KMeans read from HDFS and write to it, and says what is wrong with an address', async () => {
    await expectKMeans(on.engine, `${hdfs}/points/*.csv`, 'standalone');
    const fit = (path) => failureOf(model.fitAsync(openCsv(path), on), 'bad-file');
    expect((await fit(`${hdfs}/none`)).message).to.include('no file is there');
    expect((await fit(`hdfs://${LOOPBACK}:${await findPort()}/x`)).message).to.include(
      'does not answer',
    );
  });

  it('runs it on YARN', async () => {
    process.env.HADOOP_CONF_DIR = join(folder, 'conf');
    const variables = Object.entries({ ...spark.env, JAVA_HOME: findJava() });
    const conf = {
      'spark.yarn.jars': `local:${JARS}/*`,
      'spark.executor.instances': 2,
      'spark.ui.enabled': false,
      ...Object.fromEntries(
        ['executorEnv', 'yarn.appMasterEnv'].flatMap((kind) =>
          variables.map(([name, value]) => [`spark.${kind}.${name}`, value]),
        ),
      ),
    };
    const engine = await connectSpark({ master: 'yarn', conf, timeout: 180_000 }).finally(
      () => delete process.env.HADOOP_CONF_DIR,
    );
    await expectKMeans(engine, `${hdfs}/points`, 'yarn').finally(() => engine.close());
  });
});

function findJava() {
  const settings = execFileSync('sh', ['-c', 'java -XshowSettings:properties -version 2>&1'], {
    encoding: 'utf8',
  });
  return /java\.home = (.+)/.exec(settings)[1];
}
