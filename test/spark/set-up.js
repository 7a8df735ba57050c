// One cluster for all the Spark tests. It has room for one application at a time.
import { setUpSpark, startCluster } from '../../scripts/spark-cluster.js';

export const spark = setUpSpark();
Object.assign(process.env, spark.env);

export const cluster = {};

export async function mochaGlobalSetup() {
  Object.assign(cluster, await startCluster(spark));
}

export function mochaGlobalTeardown() {
  return cluster.stop();
}
