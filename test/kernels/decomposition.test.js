import { expect } from 'chai';
import fc from 'fast-check';
import { digamma } from '../../dist/base/distributions.js';
import { toSparse } from '../../dist/data/convert.js';
import { removeAlong, removeAlongTwin } from '../../dist/kernels/remove-along.js';
import * as sparse from '../../dist/kernels/sparse-products.js';
import * as topics from '../../dist/kernels/topics.js';
import { expectClose, forAll } from '../support/assertions.js';
import { awkwardRows, range } from '../support/data.js';

const expectSameBits = (found, expected) => expect([...found]).to.deep.equal([...expected]);
const waves = (length, phase = 0) =>
  new Float64Array(length).map((_, i) => Math.sin(phase + i * i));

describe('the kernels of components and topics, and their twins', () => {
  it('give the same bits for products of sparse rows', () => {
    const cases = fc.tuple(
      awkwardRows({ rows: [4, 40] }),
      fc.integer({ min: 1, max: 19 }),
      fc.boolean(),
    );
    forAll(cases, ([rows, outputs, isWeighted]) => {
      const values = Float64Array.from(rows.flat(), (value, at) => ((at * at) % 5 > 1 ? 0 : value));
      const x = toSparse({ rows: rows.length, columns: rows[0].length, values });
      const axes = { axes: waves(outputs * x.columns), shifts: waves(outputs, 1) };
      const weights = isWeighted ? waves(x.rows, 2).map(Math.abs) : undefined;
      expectSameBits(sparse.projectSparse(x, axes), sparse.projectSparseTwin(x, axes));
      const [found, expected] = ['', 'Twin'].map((suffix) =>
        sparse[`sparseGramTimes${suffix}`](x, axes, weights),
      );
      for (const name of ['sums', 'totals']) expectSameBits(found[name], expected[name]);
    });
  });

  it('give the same bits for a step of Gram-Schmidt', () => {
    const sizes = fc.tuple(
      fc.integer({ min: 1, max: 30 }),
      fc.integer({ min: 1, max: 4 }),
      fc.nat(3),
    );
    forAll(sizes, ([length, count, pairs]) => {
      const [found, expected] = [removeAlong, removeAlongTwin].map((remove) => {
        const group = waves(count * length, 1);
        remove(group, waves(2 * pairs * length, 2), length);
        return group;
      });
      expectSameBits(found, expected);
    });
  });

  it('give the same bits for the mixture of a document', () => {
    const documents = fc.record({
      words: fc.array(fc.constantFrom(0.3, 1, 2, 1e6), { maxLength: 30, size: 'max' }),
      count: fc.integer({ min: 1, max: 7 }),
      prior: fc.constantFrom(1e-9, 0.1, 50),
    });
    forAll(documents, ({ words, count, prior }) => {
      const stride = topics.strideOf(words.length);
      const [found, expected] = [topics.mixDocument, topics.mixDocumentTwin].map((mix) => {
        const space = topics.createDocumentSpace(words.length, count);
        space.words.fill(0).set(words);
        space.affinities.set(waves(count * stride).map((value) => value ** 8));
        mix(space, stride, prior);
        return Float64Array.of(...space.counts, ...space.shares, ...space.chances, ...space.ratios);
      });
      expectSameBits(found, expected);
    });
  });

  it('give the same bits for the exponential of digamma, which is right to 12 digits', () => {
    const usual = range(5000).map((i) => 0.002 * 1.01 ** i);
    const x = Float64Array.of(5e-324, 1e-9, 1 / 700, 1e300, ...usual);
    const found = new Float64Array(x.length);
    topics.expDigamma(x, found);
    expectSameBits(found, x.map(topics.expDigammaTwin));
    expect([...found.subarray(0, 2)]).to.deep.equal([0, 0]);
    const ratios = usual.map((own, i) => found[4 + i] / Math.exp(digamma(own)));
    expectClose(ratios, Array(usual.length).fill(1), 1e-12);
  });
});
