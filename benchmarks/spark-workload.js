// What the `spark` row needs beside its job: a cluster, and the peer's parser as a jar.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CACHE, setUpPython } from '../scripts/python.js';
import { setUpSpark, startCluster } from '../scripts/spark-cluster.js';

/** The cluster has room for two executors of each side. Those of one idle while the other is timed. */
export async function withCluster(use) {
  const spark = setUpSpark(setUpPython());
  const [source, jar] = [
    fileURLToPath(new URL('ParsePoint.java', import.meta.url)),
    join(CACHE, 'parse-point.jar'),
  ];
  execFileSync('javac', ['-proc:none', '-cp', join(spark.home, 'jars/*'), '-d', CACHE, source]);
  execFileSync('jar', ['cf', jar, '-C', CACHE, 'ParsePoint.class']);
  const { master, conf, stop } = await startCluster(spark, 2);
  try {
    // With less memory, MLlib could not cache its rows.
    return await use({
      master,
      conf: { ...conf, 'spark.executor.memory': '2g' },
      jar,
      env: spark.env,
    });
  } finally {
    await stop();
  }
}
