// From what Java and Python have to say, to an error that says what to do.
import { FitkitError } from '../base/errors.js';
import type { ErrorCode } from '../base/errors.js';
import { toError } from '../executor/outcome.js';
import type { Failure } from '../executor/outcome.js';

/** What a text may contain, and what that means. The first that matches counts. */
const KNOWN: readonly (readonly [RegExp, ErrorCode, string])[] = [
  [
    /JAVA_HOME is not set|bin\/java: No such file|java: (?:command )?not found/,
    'engine',
    'there is no Java. Install Java 17 or later, and set JAVA_HOME.',
  ],
  [
    /UnsupportedClassVersionError/,
    'engine',
    'Java is too old. Install Java 17 or later, and set JAVA_HOME.',
  ],
  [
    /Cannot run program "(.*?python.*?)"/,
    'engine',
    'there is no Python at $1. Install it on every machine, or set PYSPARK_PYTHON.',
  ],
  [
    /PYTHON_VERSION_MISMATCH|Python in worker has different version/,
    'engine',
    'the executors have another version of Python than this machine. Set PYSPARK_PYTHON to one that all have.',
  ],
  [
    /Could not find valid SPARK_HOME|\/bin\/spark-class: No such file/,
    'engine',
    'spark-submit cannot find its own files. Activate the virtual environment that has pyspark, or pass sparkHome.',
  ],
  [
    /Master must either be|Could not parse Master URL|Invalid master URL/,
    'invalid-option',
    "the master is no address that Spark knows. Pass one such as 'spark://host:7077', 'yarn' or 'local[*]'.",
  ],
  [
    /HADOOP_CONF_DIR or YARN_CONF_DIR/,
    'engine',
    "YARN's settings cannot be found. Set HADOOP_CONF_DIR to their folder.",
  ],
  [
    /All masters are unresponsive|Master removed our application/,
    'engine',
    'the master does not answer, or has ended the application. Check its address and its log.',
  ],
  [
    /spark\.driver\.maxResultSize/,
    'limit',
    'a result is larger than the driver may take. Raise spark.driver.maxResultSize and spark.driver.memory in conf.',
  ],
  [
    /OutOfMemoryError/,
    'limit',
    'Java has run out of memory. Raise spark.executor.memory or spark.driver.memory in conf, or partitions.',
  ],
  [
    /Checkpoint block \S+ not found/,
    'engine',
    "both copies of the fit's state are lost. Fit again; with spark.checkpoint.dir in conf, it outlasts any executors.",
  ],
  [
    /No space left on device/,
    'bad-file',
    "a disk is full. Free some space in the executors' spark.local.dir, or where the output goes.",
  ],
  [
    /S3AFileSystem not found/,
    'bad-file',
    "s3a:// needs Hadoop's connector. Add org.apache.hadoop:hadoop-aws, in the version of Spark's Hadoop, to spark.jars.packages in conf.",
  ],
  [
    /No FileSystem for scheme:? "?([\w+.-]+)/,
    'bad-file',
    'it has no file system for $1://. Check the address, or add its connector to spark.jars.packages in conf.',
  ],
  [
    /(?:AccessControlException|AccessDeniedException): (.*)/,
    'bad-file',
    'permission is denied ($1). Change the permissions or the credentials.',
  ],
  [
    /FAILED_READ_FILE\S* Encountered error while reading file (\S+?)\.?\s/,
    'bad-file',
    'an executor cannot read $1. Check that it is sound, and that every executor has it at that path.',
  ],
  [
    /Unexpected end of (?:input|ZLIB)|[Nn]ot a gzip file|incorrect header check|ChecksumException/,
    'bad-file',
    'a file is damaged or cut short. Copy it again.',
  ],
  [/UnknownHostException: (\S+)/, 'bad-file', 'there is no host $1. Check the address.'],
  [
    /Call From \S+ to (\S+) failed on/,
    'bad-file',
    '$1 does not answer. Check the address, and that its file system is running.',
  ],
  [
    /Mkdirs failed to create (\S+)/,
    'bad-file',
    'the folder $1 cannot be made. Check the path and its permissions.',
  ],
];

export function engineError(problem: string, cause?: unknown): FitkitError {
  return new FitkitError('engine', `Spark: ${problem}`, { cause });
}

/** The `Failure` that the bridge has raised on an executor, if it has. */
function findOwnFailure(text: string): FitkitError | undefined {
  // A dot would stop at U+2028, which JSON leaves as it is.
  for (const [, json] of text.matchAll(/fitkit-failure (\{"code":[^\n]*\})/g)) {
    try {
      return toError(JSON.parse(json) as Failure);
    } catch {
      // Spark has cut this copy short, or run it into other words.
    }
  }
  return undefined;
}

/** The whole text is the error's `cause`. */
export function explainFailure(text: string): FitkitError {
  const own = findOwnFailure(text);
  if (own) return own;
  // As a member that is not listed, it stays out of what Node prints for an uncaught error.
  const cause = Object.defineProperty({}, 'log', { value: text });
  for (const [pattern, code, meaning] of KNOWN) {
    const found = pattern.exec(text);
    if (found)
      return new FitkitError(code, `Spark: ${meaning.replace('$1', () => toOneLine(found[1]))}`, {
        cause,
      });
  }
  return engineError(
    `${findReason(text)}. The whole of its report is in the error's cause.log.`,
    cause,
  );
}

function toOneLine(text: string): string {
  return text
    .replace(/\p{C}/gu, ' ')
    .slice(0, 300)
    .replace(/[.\s]+$/, '');
}

/** The words of the innermost exception. */
function findReason(text: string): string {
  const reasons = [...text.matchAll(/(?:Exception|Error): (?!An error occurred)(.+)/g)];
  const reason = reasons.at(-1)?.[1] ?? text.trim().split('\n').at(-1) ?? '';
  return toOneLine(reason.replace(/(?:\w+\.)+\w+(?:Exception|Error): /g, '')) || 'it has ended';
}
