import { Readable } from 'node:stream';
import { expect } from 'chai';
import fc from 'fast-check';
import { mergeCandidates } from '../../dist/executor/join-orders.js';
import { encodeMessage, readMessages } from '../../dist/executor/messages.js';
import { combineOutcomes, unwrap } from '../../dist/executor/outcome.js';
import { expectError, forAll } from '../support/assertions.js';
import { range } from '../support/data.js';

describe("the bridge's messages", () => {
  const read = async (bytes, size) => {
    const chunks = range(Math.ceil(bytes.length / size)).map((i) =>
      bytes.subarray(i * size, (i + 1) * size),
    );
    const values = [];
    for await (const { value } of readMessages(Readable.from(chunks))) values.push(value);
    return values;
  };
  const messages = fc.array(
    fc.record(
      {
        text: fc.string({ unit: 'binary' }),
        parts: fc.array(fc.uint8Array().map((bytes) => Buffer.from(bytes))),
      },
      { noNullPrototype: true },
    ),
    { minLength: 1 },
  );

  it('come back whole, however the stream is cut, and never in part', () =>
    fc.assert(
      fc.asyncProperty(messages, fc.integer({ min: 1, max: 50 }), async (sent, size) => {
        const bytes = Buffer.concat(sent.flatMap(encodeMessage));
        expect(await read(bytes, size)).to.deep.equal(sent);
        expect(await read(bytes.subarray(0, -1), size)).to.deep.equal(sent.slice(0, -1));
      }),
      { seed: 1, numRuns: 40 },
    ));
});

describe('the outcomes of partitions', () => {
  const join = (earlier, later) => earlier + later;

  it('are combined in order, without the empty ones', () => {
    forAll(fc.array(fc.option(fc.string())), (texts) => {
      const outcomes = texts.map((value) => (value === null ? { isEmpty: true } : { value }));
      const expected = texts.every((text) => text === null) ? undefined : texts.join('');
      expect(unwrap(combineOutcomes(outcomes, join))).to.equal(expected);
    });
  });

  it('give the first failure, and wait for a partition that is missing', () => {
    const failure = (message) => ({ failure: { code: 'bad-file', message } });
    const outcomes = [{ value: 'a' }, failure('first'), failure('second')];
    expectError(() => unwrap(combineOutcomes(outcomes, join)), 'bad-file', 'first');
    const lacking = [{ missing: 0 }, ...outcomes];
    expect(combineOutcomes(lacking, join)).to.deep.equal({ waiting: lacking });
  });
});

describe('the candidates of a join', () => {
  it('merge to those of one sort, with ties to the lower row', () => {
    const partitions = fc.array(fc.array(fc.nat(4), { minLength: 1 }), { minLength: 1 });
    forAll(fc.tuple(partitions, fc.integer({ min: 1, max: 6 })), ([distances, most]) => {
      let row = 0;
      const triples = distances.map((own) => own.map((distance) => [distance, row, -++row]));
      const best = (own) =>
        own
          .toSorted((a, b) => a[0] - b[0])
          .slice(0, most)
          .flat();
      const twice = (own) => Float64Array.from([...best(own), ...best(own)]);
      const merged = triples
        .map((own) => ({ queries: 2, most, triples: twice(own) }))
        .reduce(mergeCandidates);
      expect(merged.triples).to.deep.equal(twice(triples.flat()));
    });
  });
});
