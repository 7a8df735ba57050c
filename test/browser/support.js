// One headless Chromium for the whole suite, and a server for its pages.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, delimiter, extname, join, resolve } from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { ROOT, runNode } from '../support/processes.js';

/** With these it connects to nothing but the tests' own servers. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };

let browser;

function findChromium() {
  const { CHROMIUM, PATH = '' } = process.env;
  const names = CHROMIUM ? [CHROMIUM] : ['chromium', 'chromium-browser', 'google-chrome'];
  const found = names
    .flatMap((name) => PATH.split(delimiter).map((folder) => resolve(folder, name)))
    .find(existsSync);
  if (found) return found;
  throw new Error(
    `Found no ${names[0]}. Run scripts/install-chromium.sh, or set CHROMIUM to its path.`,
  );
}

before(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
});

after(() => browser?.close());

/** A new page, with its uncaught errors and what its console calls errors or warnings. */
export async function openPage(url, options) {
  const page = await browser.newPage(options);
  const problems = [];
  page.setDefaultTimeout(90_000);
  page.on('pageerror', ({ message }) => problems.push(message));
  page.on('console', (entry) => {
    if (['error', 'warning'].includes(entry.type())) problems.push(entry.text());
  });
  await page.goto(url);
  return { page, problems };
}

/** Does some work on a new page, which must have no problem. */
export async function withPage(url, work, options) {
  const { page, problems } = await openPage(url, options);
  try {
    const result = await work(page);
    expect(problems).to.deep.equal([]);
    return result;
  } finally {
    await page.close();
  }
}

/** Serves files, given by name, on a free port of loopback. */
export async function serve(files, headers = {}) {
  const server = createServer(({ url }, response) => {
    const name = url.slice(1);
    const status = Object.hasOwn(files, name) ? 200 : name === 'favicon.ico' ? 204 : 404;
    const type = `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`;
    response.writeHead(status, { ...headers, 'Content-Type': type });
    response.end(status === 200 ? files[name] : '');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/** For each named script of test/browser/page: its bundle, and a page that loads it. */
export async function bundlePages(...names) {
  const { outputFiles } = await build({
    entryPoints: names.map((name) => join(ROOT, `test/browser/page/${name}.js`)),
    bundle: true,
    format: 'esm',
    outdir: ROOT,
    write: false,
  });
  const pageOf = (name) => `<!doctype html><script type="module" src="${name}.js"></script><body>`;
  return Object.fromEntries([
    ...outputFiles.map(({ path, text }) => [basename(path), text]),
    ...names.map((name) => [`${name}.html`, pageOf(name)]),
  ]);
}

export function expectTypesToCheck(project) {
  const { status, stdout } = runNode([
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '-p',
    project,
  ]);
  expect({ status, stdout }).to.deep.equal({ status: 0, stdout: '' });
}

/** It allows no WebAssembly, no `eval` and no inline style. */
export const STRICT_POLICY = { 'Content-Security-Policy': "default-src 'self'" };
