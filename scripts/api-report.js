// Rewrites api/, the report of everything that is promised to users, from the built package.
import { writeFileSync } from 'node:fs';
import { REPORTS } from './api/reports.js';

for (const [name, makeReport] of Object.entries(REPORTS)) {
  writeFileSync(new URL(`../api/${name}`, import.meta.url), await makeReport());
}
