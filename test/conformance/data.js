// The public data sets, which are not part of the project. FITKIT_DATA names their folder.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const FOLDER = process.env.FITKIT_DATA;
if (!FOLDER || !existsSync(FOLDER)) {
  throw new Error(`FITKIT_DATA must name the folder of the public test data, but it is ${FOLDER}.`);
}

export const pathOf = (name) => join(FOLDER, name);
export const readText = (name) => readFileSync(pathOf(name), 'utf8');

export function parseRows(text) {
  return text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
}
