import { expect } from 'chai';
import { peerFixture } from '../support/data.js';
import { runModule, useFolder } from '../support/processes.js';

describe('readArrow', () => {
  const folder = useFolder();
  const columns = ['count', 'share', 'id', 'price', 'name', 'plan', 'active', 'day', 'time'];

  it('answers a huge count anywhere in an Arrow file without filling the memory', () => {
    const outcomes = runModule(
      `import { readFileSync, writeFileSync } from 'node:fs';
      import { readArrow } from 'fitkit/node';
      const { files, path, columns } = JSON.parse(readFileSync(0, 'utf8'));
      const seen = new Set();
      for (const base64 of files) {
        const whole = Buffer.from(base64, 'base64');
        for (let at = 3; at < whole.length; at += 4) {
          writeFileSync(path, whole.with(at, 0x1f));
          seen.add(await readArrow(path, { columns }).then(() => 'read', ({ code }) => code));
        }
      }
      console.log([...seen].sort().join(), process.resourceUsage().maxRSS < 1e6);`,
      {
        input: JSON.stringify({
          files: Object.values(peerFixture('binary-tables').arrow),
          path: folder.at('table'),
          columns,
        }),
      },
    );
    expect(outcomes.trim()).to.equal('bad-file,invalid-input,read true');
  });
});
