// npm run fixtures. Runs fixtures.py in the pinned Python environment.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { setUpPython } from './python.js';

const script = fileURLToPath(new URL('fixtures.py', import.meta.url));
execFileSync(setUpPython(), [script], { stdio: 'inherit' });
