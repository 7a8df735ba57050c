import { cpSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, runNode, useFolder } from '../support/processes.js';
import { startPlayground } from './playground.js';
import { expectTypesToCheck } from './support.js';

describe('npm run playground', () => {
  const folder = useFolder();
  let server;
  const run = (PORT, cwd = ROOT) =>
    runNode(['playground/serve.js'], { cwd, env: { ...process.env, PORT } });

  /** Unlike `fetch`, this sends the path as it is written. */
  const statusOf = (path) =>
    new Promise((resolve, reject) => {
      get(server.url, { path }, (response) => resolve(response.resume().statusCode)).on(
        'error',
        reject,
      );
    });

  before(async () => void (server = await startPlayground()));
  after(() => server.close());

  it('compiles under strict TypeScript', () => expectTypesToCheck(join(ROOT, 'playground')));

  it('serves its own files on loopback, and no others', async () => {
    expect(new URL(server.url).hostname).to.equal('127.0.0.1');
    for (const path of ['/', '/?from=here', '/main.js', '/samples/cars.csv'])
      expect(await statusOf(path), path).to.equal(200);
    for (const path of [
      '/serve.js',
      '/src/main.ts',
      '/../package.json',
      '/%2e%2e/package.json',
      '/samples/',
      '//',
      '/%',
    ])
      expect(await statusOf(path), path).to.equal(404);
  });

  it('says when its port is taken, or is no port', () => {
    const { port } = new URL(server.url);
    for (const [given, problem] of [
      [port, `Port ${port} is taken. Set PORT`],
      ['http', 'PORT is "http". Give a number'],
    ]) {
      const { status, stdout, stderr } = run(given);
      expect({ status, stdout }).to.deep.equal({ status: 1, stdout: '' });
      expect(stderr).to.include(problem).and.not.include('    at ');
    }
  });

  it('says when fitkit is not built', () => {
    for (const name of ['playground', 'package.json'])
      cpSync(join(ROOT, name), folder.at(name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), folder.at('node_modules'));
    expect(run('0', folder.path)).to.include({
      status: 1,
      stderr: 'fitkit is not built. Run: npm run build\n',
    });
  });
});
