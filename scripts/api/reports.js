import { reportCommand } from './command.js';
import { reportEntries } from './entries.js';
import { reportOptions } from './options.js';
import { reportTypes } from './types.js';

/** What makes the text of each file of api/. */
export const REPORTS = {
  'entries.txt': reportEntries,
  'types.api.md': reportTypes,
  'options.txt': reportOptions,
  'command.txt': reportCommand,
};
