// One task on an executor: its files, and the partitions that stay there between tasks.
import { linkSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { systemCode } from '../node/file-errors.js';
import { frameHead } from './frames.js';
import { unwrap } from './outcome.js';
import { PartitionFile } from './partition-file.js';
import type { Contents } from './partition-file.js';

/** What the bridge says about a task. */
export interface TaskFiles {
  readonly partition: number;
  /** Where this executor keeps partitions. A file's name starts with the id of its RDD or state. */
  readonly folder: string;
  /** There are none if the task has only been drawn to where its partition should be. */
  readonly inputs: readonly string[];
  readonly output: string;
}

/** Thrown when a task needs a file that this executor does not have. */
export class Missing extends Error {}

interface OpenPartition<Index> extends Contents<unknown, Index> {
  readonly file: PartitionFile;
}

export class Site {
  readonly files: TaskFiles;
  readonly partition: number;
  readonly output: PartitionFile;
  readonly #opened: PartitionFile[] = [];

  constructor(files: TaskFiles) {
    [this.files, this.partition] = [files, files.partition];
    this.output = this.open(files.output, 'wx+');
  }

  /** Where this partition of an RDD, or of a version of a state, stays. */
  residentPath(id: number, version = 0): string {
    return join(this.files.folder, `${id}-${this.partition}-${version}`);
  }

  /** Gives a complete file a second name. Whoever has made one of that name has made the same. */
  keep(path: string, id: number, version?: number): void {
    try {
      linkSync(path, this.residentPath(id, version));
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error;
    }
  }

  /** It is closed when the task ends. */
  open(path: string, flags: 'r' | 'wx+' = 'r'): PartitionFile {
    try {
      this.#opened.push(new PartitionFile(path, flags));
    } catch (error) {
      throw flags === 'r' && systemCode(error) === 'ENOENT' ? new Missing() : error;
    }
    return this.#opened[this.#opened.length - 1];
  }

  /** This task's partition of an RDD: one of its inputs, or else the one that has stayed here. */
  openPartition<Index>(id: number, input = 0): OpenPartition<Index> {
    const file = this.open(this.files.inputs.at(input) ?? this.residentPath(id));
    const outcome = file.readEnd();
    if ('missing' in outcome) throw new Missing();
    return { file, ...(unwrap(outcome) as Contents<unknown, Index>) };
  }

  /** Sends a value to a partition of the next stage, where values arrive in the order of their places. */
  send(target: number, place: number, value: unknown): void {
    this.sendBytes(target, place, serialize(value));
  }

  sendBytes(target: number, place: number, bytes: Uint8Array): void {
    this.output.put(frameHead(target, place, bytes.length));
    this.output.put(bytes);
  }

  /** Removes the files of all ids up to `newest` that are not `live`. */
  sweep(live: readonly number[], newest: number): void {
    for (const name of readdirSync(this.files.folder)) {
      const id = Number.parseInt(name);
      if (id <= newest && !live.includes(id))
        rmSync(join(this.files.folder, name), { force: true });
    }
  }

  close(): void {
    for (const file of this.#opened) file.release();
  }
}
