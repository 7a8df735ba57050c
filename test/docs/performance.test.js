import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { createReport, fromRoot } from '../../benchmarks/report.js';
import { showRatio } from '../../benchmarks/table.js';

describe('the figures of the docs', () => {
  it('are those of the kept results', () => {
    for (const [path, text] of Object.entries(createReport())) {
      expect(readFileSync(fromRoot(path), 'utf8'), 'Run npm run bench:report').to.equal(text);
      expect(text).to.include('kmeans-low');
    }
  });

  it('are never rounded up to a target', () => {
    expect([2.99, 0.999, 160.7].map(showRatio)).to.deep.equal(['2.9', '0.99', '160']);
  });
});
