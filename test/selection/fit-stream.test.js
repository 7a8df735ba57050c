import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import {
  fitStream,
  KMeans,
  LogisticRegression,
  meanAbsoluteError,
  MultipleLinearRegression,
  PCA,
  pipeline,
  StandardScaler,
  SVM,
} from 'fitkit';
import { expectClose, expectRejection, rejectionOf } from '../support/assertions.js';
import { blobs, column, range } from '../support/data.js';

const BATCHES = range(5).map((seed) => ({
  x: blobs(30, 2, 3, seed),
  y: range(30).map((i) => 'abc'[i % 3]),
}));

describe('fitStream', () => {
  const create = () => pipeline(new StandardScaler(), new LogisticRegression());

  it('scores each batch and then learns from it, from any kind of stream', async () => {
    const [byHand, expected] = [create(), []];
    BATCHES.forEach(({ x, y }, i) => {
      if (i > 0) expected.push({ iteration: i + 1, rows: 30, score: byHand.score(x, y) });
      byHand.partialFit(x, y);
    });
    async function* generate() {
      yield* [...BATCHES, { x: [], y: [] }];
    }
    for (const batches of [
      BATCHES,
      generate(),
      Readable.from(BATCHES),
      ReadableStream.from(BATCHES),
    ]) {
      const scores = [];
      const model = await fitStream(create(), batches, { onScore: (score) => scores.push(score) });
      expect([model.toJSON(), scores]).to.deep.equal([byHand.toJSON(), expected]);
    }
  });

  it('takes a metric and weights, and asks for a batch only when it is done with the last', async () => {
    const events = [];
    function* generate() {
      for (const shift of [0, 2]) {
        events.push('asked');
        yield { x: column(0, 1, 2), y: [shift, 1 + shift, 50], sampleWeight: [1, 1, 0] };
      }
      events.push('asked');
    }
    const onScore = ({ score }) => sleep(5).then(() => events.push(Math.round(score)));
    await fitStream(new MultipleLinearRegression(), generate(), {
      metric: meanAbsoluteError,
      onScore,
    });
    expect(events).to.deep.equal(['asked', 'asked', 2, 'asked']);
  });

  it('lets KMeans follow drifting data by its decay', async () => {
    const batches = range(30).map((step) => column(step, 100 + step));
    const follow = async (decay) =>
      (await fitStream(new KMeans({ init: column(0, 100), decay }), batches)).centroids.flat();
    expectClose(
      [await follow(1), await follow(0.5), await follow(0)],
      [
        [14.5, 114.5],
        [28, 128],
        [29, 129],
      ],
      1e-6,
    );
  });

  it('is cancelled while it waits, closes the stream, and keeps what it has learned', async () => {
    const [{ x }, closed] = [BATCHES[0], []];
    const node = new Readable({ objectMode: true, read() {} }).on('close', () =>
      closed.push('node'),
    );
    node.push(x);
    const web = new ReadableStream({
      start: (controller) => controller.enqueue(x),
      cancel: () => void closed.push('web'),
    });
    for (const batches of [node, web]) {
      const [controller, model] = [new AbortController(), new PCA()];
      const onProgress = () => setTimeout(() => controller.abort('enough'), 5);
      expect(
        await rejectionOf(fitStream(model, batches, { signal: controller.signal, onProgress })),
      ).to.equal('enough');
      expect(model.toJSON()).to.deep.equal(new PCA().partialFit(x).toJSON());
    }
    await sleep(5);
    expect(closed).to.deep.equal(['node', 'web']);
  });

  it('names the batch at fault, and what cannot stream', async () => {
    await expectRejection(
      fitStream(new PCA(), [[[1, 2]], [[1, NaN]]]),
      'invalid-input',
      'batch 2',
      'x[0][1]',
    );
    await expectRejection(
      fitStream(new PCA(), Readable.from(Buffer.from('1,2'))),
      'invalid-input',
      'Parse the stream',
    );
    await expectRejection(fitStream(new PCA(), [], { onScore() {} }), 'invalid-option', 'no score');
    await expectRejection(fitStream(new PCA(), 5), 'invalid-input', 'iterable');
    await expectRejection(
      fitStream(pipeline(new PCA(), new SVM()), []),
      'invalid-option',
      'SVM has no partialFit',
    );
  });
});
