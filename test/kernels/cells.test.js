import { expect } from 'chai';
import * as kernels from '../../dist/kernels/cells.js';
import { forAll } from '../support/assertions.js';
import { awkwardRows } from '../support/data.js';

/** Four slices of a column, which make two bits of a cell's number. */
function axisOf(rows, column, bit) {
  const values = rows.map((row) => row[column] / 2);
  const low = Math.min(...values);
  const slices = Uint8Array.of(0, 1, 2, 3, 3).map((slice) => slice << bit);
  return { column, shrink: 0.5, low, width: Math.max(...values) - low || 1, slices };
}

describe('the kernels that sort points into cells, and their twins', () => {
  it('give the same cells, boxes and order', () => {
    forAll(awkwardRows({ rows: [1, 80], columns: [1, 7] }), (rows) => {
      const [count, columns] = [rows.length, rows[0].length];
      const run = (suffix) => {
        const space = kernels.createCellSpace(columns, count);
        space.points.fill(1e300).set(rows.flat());
        space.rows.set(rows.map((_, i) => 3 * i));
        for (const array of [space.cells, space.counts]) array.fill(0);
        space.boxes.fill(rows[0][0]);
        for (const axis of [axisOf(rows, 0, 0), axisOf(rows, columns - 1, 2)]) {
          kernels[`findCells${suffix}`](space, count, axis);
        }
        kernels[`tallyCells${suffix}`](space, count);
        const tally = [space.counts.slice(0, 16), space.boxes.slice(0, 32 * columns)];
        space.counts.fill(0);
        kernels[`dealPoints${suffix}`](space, count, 16);
        const ends = space.counts.slice(0, 16);
        return [space.cells, ...tally, ends, space.dealtPoints, space.dealtRows].join(' ');
      };
      expect(run('')).to.equal(run('Twin'));
    });
  });
});
