import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, useFolder } from '../support/processes.js';
import { spark } from './set-up.js';

describe('the bridge', () => {
  const folder = useFolder();

  it('gives the earlier output its name back if the new one cannot take it', () => {
    folder.write('out', '');
    const program = [
      'import os, fitkit_bridge',
      'driver = fitkit_bridge.Driver()',
      'driver._rename = os.rename',
      'driver.move([("out", "old"), ("missing", "out")])',
    ];
    const { stderr } = spawnSync(spark.env.PYSPARK_PYTHON, ['-B', '-c', program.join('\n')], {
      cwd: folder.path,
      env: { ...process.env, PYTHONPATH: join(ROOT, 'dist/spark') },
      encoding: 'utf8',
    });
    expect(stderr).to.include("'missing' -> 'out'");
    expect(readdirSync(folder.path)).to.deep.equal(['out']);
  });
});
