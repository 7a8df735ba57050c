import { fileURLToPath } from 'node:url';
import { FitkitError } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import type { DistanceInput } from '../distance/metric-option.js';
import { isAddress } from '../node/file-errors.js';
import { inputFile, nameOfInput } from '../node/input-file.js';
import { readNamedRows, readNumbers } from '../node/point-files.js';
import type { NamedRow, Points, ReadOptions } from '../node/point-files.js';
import { ENDINGS } from '../node/sources.js';
import type { TextFile } from '../reading/pieces.js';
import type { ClusterFlags, Far } from './cluster.js';
import { csvFormatOf } from './data-flags.js';
import type { LayoutFlags } from './data-flags.js';
import { say, withBar } from './terminal.js';

/** The flags of `fitkit kmeans`, as they are once read. */
export interface KMeansFlags extends LayoutFlags, ClusterFlags {
  readonly points?: string;
  readonly centroids?: string;
  readonly k?: number;
  readonly iterations: number;
  readonly output?: string;
  readonly summary?: boolean;
  readonly plot?: string;
  readonly metric?: DistanceInput;
  readonly seed?: number;
  readonly threads?: number;
}

/** The points, and the starting centroids unless they are to be chosen. */
export interface KMeansInput {
  readonly points: Points;
  readonly centroids?: readonly NamedRow[];
}

/** An id cannot break a line of the output, or be taken for a formula by a spreadsheet. */
const ID = /^(?:[+-]?\d{1,64}|[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]{0,63})$/u;

const samplePath = (name: string): string =>
  fileURLToPath(new URL(`../../samples/${name}.txt`, import.meta.url));

/** Reads the starting centroids, if there is a file of them. */
export async function readStart(
  path: string | undefined,
  flags: KMeansFlags,
  { engine, signal }: Far,
): Promise<NamedRow[] | undefined> {
  if (path === undefined) return undefined;
  // The other flags are about the top and the end of the points' own file.
  const { separator, decimal, encoding } = csvFormatOf(flags);
  const options = {
    threads: flags.threads,
    signal,
    onNote: say,
    format: { separator, decimal, encoding },
  };
  const read = (file: TextFile): Promise<NamedRow[]> => readCentroids(file, flags.k, options);
  return engine && isAddress(path)
    ? engine.withFirstFile(path, ENDINGS.csv, signal, read)
    : read(inputFile(path));
}

/** Reads the files that the flags name, or the samples in their place. */
export async function readInput(flags: KMeansFlags, signal: AbortSignal): Promise<KMeansInput> {
  const [paths, format] = [choosePaths(flags), csvFormatOf(flags)];
  const notes: string[] = [];
  const options = { threads: flags.threads, signal, onNote: (note: string) => notes.push(note) };
  const centroids = await readStart(paths.centroids, flags, { signal });
  const points = await withBar('Reading', (onProgress) =>
    readNumbers(paths.points, { ...options, format, onProgress }),
  );
  for (const note of notes) say(note);

  const name = nameOfInput(paths.points);
  if (centroids && centroids[0].values.length !== points.columns) {
    throw badCentroid(
      nameOfInput(paths.centroids as string),
      0,
      `found an id and ${showCount(centroids[0].values.length, 'number')}, but the points of ` +
        `${name} have ${points.columns}. Give each centroid an id, and as many numbers as a point.`,
    );
  }
  const k = centroids?.length ?? flags.k ?? 1;
  if (k > points.rows) {
    const problem = `${name} has ${showCount(points.rows, 'point')}, too few for ${k} clusters`;
    throw new FitkitError('invalid-input', `${problem}. Ask for fewer.`);
  }
  return { points, centroids };
}

export function choosePaths({ points, centroids, k }: KMeansFlags): {
  points: string;
  centroids?: string;
} {
  const hasStart = centroids !== undefined || k !== undefined;
  if (points === '-' && centroids === '-') {
    throw new FitkitError('invalid-option', 'Only one of the two files can be standard input.');
  }
  if (points !== undefined && hasStart) return { points, centroids };
  if (points !== undefined) {
    const cure = 'Pass --k with their number, or --centroids with a file of starting centroids.';
    throw new FitkitError('invalid-option', `How many clusters? ${cure}`);
  }
  say(`No --points given: using the built-in sample points${hasStart ? '' : ' and centroids'}.`);
  return {
    points: samplePath('points'),
    centroids: hasStart ? centroids : samplePath('centroids'),
  };
}

async function readCentroids(
  file: TextFile,
  k: number | undefined,
  options: ReadOptions,
): Promise<NamedRow[]> {
  const [{ name }, rows] = [file, await readNamedRows(file, options)];
  const places = new Map<string, number>();
  rows.forEach(({ id }, row) => {
    if (!ID.test(id)) {
      const rule = 'an id must be a whole number, or a word of up to 64 letters, digits and _ . -';
      throw badCentroid(name, row, `the id is ${show(id)}; ${rule}. A line is "id x y".`);
    }
    const first = places.get(id);
    if (first !== undefined) {
      throw badCentroid(
        name,
        row,
        `the id ${show(id)} is also that of centroid ${first + 1}. Give each its own.`,
      );
    }
    places.set(id, row);
  });
  if (k === undefined || k === rows.length) return rows;
  const problem = `--k is ${k}, but ${name} has ${showCount(rows.length, 'centroid')}`;
  throw new FitkitError('invalid-option', `${problem}. Leave out one of the two flags.`);
}

function badCentroid(name: string, row: number, problem: string): FitkitError {
  return new FitkitError('bad-file', `${name}, centroid ${row + 1}: ${problem}`);
}
