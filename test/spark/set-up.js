// One cluster for all the Spark tests. It has room for one application at a time.
import { setUpSpark, startCluster } from '../../scripts/spark-cluster.js';

/**
 * The tests start dozens of short-lived JVMs on few cores. By default each spends more on its optimising
 * compiler, its collector's threads and verifying Spark's classes than on the work.
 */
const JAVA_TOOL_OPTIONS = [
  '-XX:TieredStopAtLevel=1',
  '-XX:ReservedCodeCacheSize=128m',
  '-XX:+UseSerialGC',
  '-XX:MetaspaceSize=256m',
  '-XX:+UnlockDiagnosticVMOptions',
  '-XX:-BytecodeVerificationRemote',
].join(' ');

export const spark = setUpSpark();
Object.assign(spark.env, { JAVA_TOOL_OPTIONS });
Object.assign(process.env, spark.env);

export const cluster = {};

export async function mochaGlobalSetup() {
  Object.assign(cluster, await startCluster(spark));
}

export function mochaGlobalTeardown() {
  return cluster.stop();
}
