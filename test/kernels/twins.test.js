import { expect } from 'chai';
import fc from 'fast-check';
import {
  centeredSums,
  centeredSumsTwin,
  createSumSpace,
} from '../../dist/kernels/centered-sums.js';
import { createCentroidSpace } from '../../dist/kernels/centroid-space.js';
import {
  ownDistances,
  ownDistancesTwin,
  squaredDistances,
  squaredDistancesTwin,
} from '../../dist/kernels/distances.js';
import { loosenBounds, loosenBoundsTwin } from '../../dist/kernels/loosen.js';
import { nearest, nearestTwin } from '../../dist/kernels/nearest.js';
import { tally, tallyTwin } from '../../dist/kernels/tally.js';
import { forAll } from '../support/assertions.js';
import { awkwardRows, range } from '../support/data.js';
import { squaredDistance } from '../support/textbook.js';

const SCALES = [1, 1, 1, 1e-15, 1e-22, 1e-42, 1e9, 1e17, 1e19, 1e39];

/** The first k rows, or copies of them, are the centroids. */
const cases = fc.tuple(
  fc.oneof(awkwardRows({ rows: [1, 200], scales: SCALES }), awkwardRows({ columns: [60, 70] })),
  fc.oneof(fc.integer({ min: 1, max: 20 }), fc.constant(259)),
);

function load([rows, k]) {
  const centroids = range(k).map((c) => rows[c % rows.length]);
  const space = createCentroidSpace(Float64Array.from(centroids.flat()), rows[0].length);
  // Whatever earlier work has left past the end of the tile must not matter.
  space.rows.fill(NaN).set(rows.flat());
  return { space, rows, centroids, count: rows.length };
}

/** Runs a kernel and its twin from the same start, and compares what `run` gives. */
function expectTwins(kernels, prepare, run) {
  const [ours, twins] = kernels.map((kernel) => {
    prepare();
    return run(kernel);
  });
  expect(ours).to.deep.equal(twins);
}

describe('the SIMD kernels and their twins', () => {
  it('find the same nearest centroid, with bounds that are true', () => {
    forAll(
      cases,
      (chosen) => {
        const { space, rows, centroids, count } = load(chosen);
        expectTwins(
          [nearest, nearestTwin],
          () => space.labels.fill(-7),
          (kernel) => {
            kernel(space, count, true);
            rows.forEach((row, i) => {
              const distances = centroids.map((centroid) =>
                Math.sqrt(squaredDistance(row, centroid)),
              );
              const [own] = distances.splice(space.labels[i], 1);
              expect(space.bounds[2 * i]).to.be.at.least(own);
              expect(space.bounds[2 * i + 1]).to.be.at.most(Math.min(...distances));
            });
            return space.labels.slice(0, count);
          },
        );
      },
      400,
    );
  });

  it('give the same bits for distances', () => {
    forAll(cases, (chosen) => {
      const { space, count } = load(chosen);
      const measured = Math.min(count, space.distanceRows);
      const prepare = () => space.distances.fill(-1);
      expectTwins([squaredDistances, squaredDistancesTwin], prepare, (kernel) => {
        kernel(space, measured);
        return space.distances.slice(0, measured * space.k + 1);
      });
      space.labels.set(range(count).map((i) => (7 * i) % space.k));
      expectTwins([ownDistances, ownDistancesTwin], prepare, (kernel) => {
        kernel(space, count);
        return space.distances.slice(0, count + 1);
      });
    });
  });

  it('give the same bits for a tally', () => {
    forAll(
      fc.tuple(cases, fc.record({ fresh: fc.boolean(), weighted: fc.boolean() })),
      ([chosen, mode]) => {
        const { space, rows, count } = load(chosen);
        const { k, sums, totals, touched, previous } = space;
        space.origin.set(rows[0]);
        space.weights.set(range(count).map((i) => (i % 4) / 3));
        space.labels.fill(-1).set(range(count).map((i) => (i * i + 257) % k));
        const prepare = () => {
          for (const array of [sums, totals, touched]) array.fill(0);
          previous.set(range(count).map((i) => (i + 257) % k));
        };
        expectTwins([tally, tallyTwin], prepare, (kernel) => [
          kernel(space, count, mode),
          ...[sums, totals, touched].map((array) => array.slice()),
          previous.slice(0, count),
        ]);
      },
      200,
    );
  });

  it('loosen bounds alike', () => {
    const amounts = (length) =>
      fc.array(
        fc.integer({ min: 0, max: 1000 }).map((n) => n / 77),
        { minLength: length, maxLength: length },
      );
    forAll(fc.tuple(amounts(15), amounts(60)), ([moves, bounds]) => {
      const space = createCentroidSpace(Float64Array.of(0, 1, 2), 1);
      space.moves.set(moves);
      space.labels.set(range(30).map((i) => i % 3));
      expectTwins(
        [loosenBounds, loosenBoundsTwin],
        () => space.bounds.set(bounds),
        (kernel) => [space.doubtful.slice(0, kernel(space, 100, 30)), space.bounds.slice(0, 60)],
      );
    });
  });

  it('give the same bits for centred sums', () => {
    forAll(fc.tuple(awkwardRows(), fc.boolean()), ([rows, weighted]) => {
      const space = createSumSpace(rows[0].length);
      space.rows.fill(NaN).set(rows.flat());
      space.center.set(rows[0]);
      space.weights.set(rows.map((_, i) => (i % 4) / 3));
      const prepare = () => [space.sums.fill(1), space.squares.fill(2)];
      expectTwins([centeredSums, centeredSumsTwin], prepare, (kernel) => {
        kernel(space, rows.length, weighted);
        return [space.sums.slice(), space.squares.slice()];
      });
    });
  });
});
