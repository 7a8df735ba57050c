import { Command } from 'commander';
import { addClusterFlags } from './cluster.js';
import { addLayoutFlags } from './data-flags.js';
import { METRICS, readCount, readInteger, readMetric, readPath, THREADS } from './flags.js';
import type { KMeansFlags } from './kmeans-input.js';
import { runKMeans } from './kmeans-job.js';

const EXAMPLES = `
Examples:
  fitkit kmeans
  fitkit kmeans --points points.txt --centroids centroids.txt --output labelled.txt
  fitkit kmeans --points points.txt --k 8 --iterations 100 --summary
  fitkit kmeans --points hdfs://host/points --k 7 --output hdfs://host/labelled --master yarn`;

export function createKMeansCommand(signal: AbortSignal): Command {
  const command = new Command('kmeans')
    .summary('cluster the points of a text file')
    .description(
      'Clusters points, and writes "id x y" for each, in input order. ' +
        'Without files it runs on sample data.',
    )
    .option('--points <file>', 'lines of "x y", in any dimension; - is standard input', readPath)
    .option('--centroids <file>', 'starting centroids, as lines of "id x y"', readPath)
    .option('--k <count>', 'find this many clusters, with ids from 1, instead', readCount)
    .option('--iterations <count>', 'the most iterations', readCount, 10)
    .option('--output <file>', 'where to write (default: standard output)', readPath)
    .option('--summary', 'write "id x y count" for each cluster, instead of the points')
    .option('--plot <file>', 'also draw the clusters, as SVG', readPath)
    .option('--metric <name>', `${METRICS} (default: euclidean)`, readMetric)
    .option('--seed <number>', 'the seed of the start that --k chooses (default: 0)', readInteger)
    .addOption(THREADS);
  return addClusterFlags(addLayoutFlags(command))
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Run "fitkit kmeans --help" for the flags.')
    .action((flags: KMeansFlags) => runKMeans(flags, signal));
}
