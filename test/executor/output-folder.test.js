import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import { Jobs } from '../../dist/spark/jobs.js';
import { writeFolder } from '../../dist/spark/output-folder.js';

describe('a folder of predictions', () => {
  it('is not removed by a cancellation while it takes the place of the earlier one', async () => {
    const [target, cancel, events] = ['file:/data/out', new AbortController(), []];
    const bridge = {
      async call(method, { pairs = [], paths = [] }) {
        if (method === 'list') return { root: target, files: [{ path: `${target}/part-0.csv` }] };
        events.push(...paths.map((path) => ['remove', path]));
        for (const [from, to] of pairs.filter((pair) => pair.includes(target))) {
          cancel.abort();
          await nextTurn();
          events.push([from, to]);
        }
        return undefined;
      },
    };
    const jobs = new Jobs({ bridge, options: {}, live: new Set(), newest: 0 }, cancel.signal);
    await writeFolder(jobs, { path: '/data/out', filled: [0], count: 1, ending: '.csv' });

    const [[, old], [fresh]] = events;
    expect(events).to.deep.equal([
      [target, old],
      [fresh, target],
      ['remove', old],
    ]);
  });
});
