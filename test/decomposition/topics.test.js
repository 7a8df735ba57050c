import { expect } from 'chai';
import {
  CountVectorizer,
  fromJSON,
  LatentDirichletAllocation,
  pipeline,
  SparseMatrix,
} from 'fitkit';
import { digamma } from '../../dist/base/distributions.js';
import { createRandom } from '../../dist/base/random.js';
import { expectClose, expectError } from '../support/assertions.js';
import { peerFixture, range, sum } from '../support/data.js';

const [TOPICS, OWN, COMMON] = [8, 20, 10];

/** Each topic has terms of its own, and gives a fifth of its words to some that all share. */
const PLANTED = range(TOPICS).map((k) =>
  range(TOPICS * OWN + COMMON).map((j) =>
    j >= TOPICS * OWN ? 0.2 / COMMON : Math.floor(j / OWN) === k ? 0.8 / OWN : 0,
  ),
);

/** Documents of 60 words from two topics each, sorted by the first. */
function plant(rows, seed) {
  const random = createRandom(seed, 'documents');
  const draw = (count) => Math.floor(count * random());
  return range(rows).map((i) => {
    const [counts, pair, share] = [
      PLANTED[0].map(() => 0),
      [Math.floor((i * TOPICS) / rows), draw(TOPICS)],
      random(),
    ];
    for (let word = 0; word < 60; word++) {
      counts[
        random() < 0.2
          ? TOPICS * OWN + draw(COMMON)
          : pair[Number(random() < share)] * OWN + draw(OWN)
      ]++;
    }
    return counts;
  });
}

/** The greatest share of a planted topic's probability that its nearest found one has elsewhere. */
const missOf = ({ topicTerms }) =>
  Math.max(
    ...PLANTED.map((planted) =>
      Math.min(
        ...topicTerms.map((found) => sum(found.map((own, j) => Math.abs(own - planted[j]))) / 2),
      ),
    ),
  );

describe('LatentDirichletAllocation', () => {
  it('recovers planted topics under every seed', () => {
    for (const seed of range(6)) {
      const model = new LatentDirichletAllocation({ topics: TOPICS, seed }).fit(
        SparseMatrix.from(plant(800, seed)),
      );
      expect(missOf(model)).to.be.below(0.1);
      expect(model.history.at(-1)).to.be.below(model.history[0]);
    }
  });

  it('recovers them from a start on a sample', () => {
    const model = new LatentDirichletAllocation({ topics: TOPICS, iterations: 3 });
    expect(missOf(model.fit(SparseMatrix.from(plant(2000, 0))))).to.be.below(0.1);
  });

  it('finds the only words among thousands of empty documents', () => {
    const x = range(4000).map((i) => [i === 7 ? 50 : 0, 0]);
    for (const seed of range(3)) {
      const model = new LatentDirichletAllocation({ topics: 1, iterations: 1, seed }).fit(x);
      expect(model.topicTerms[0][0]).to.be.above(0.7);
    }
  });

  it('recovers them from batches', () => {
    const model = new LatentDirichletAllocation({ topics: TOPICS });
    for (const batch of range(25)) model.partialFit(plant(100, batch));
    expect([missOf(model) < 0.1, model.iterationsRun]).to.deep.equal([true, 25]);
  });

  it('learns a term that the first batch lacks, however low the prior', () => {
    for (const options of [{ topics: 2, topicPrior: 0.001 }, { topics: 300 }]) {
      const model = new LatentDirichletAllocation(options).partialFit(Array(10).fill([5, 5, 0]));
      for (let batch = 0; batch < 20; batch++) model.partialFit(Array(10).fill([0, 0, 900]));
      expect(Math.max(...model.topicTerms.map((terms) => terms[2]))).to.be.above(0.9);
    }
  });

  it('charges a term that it has never seen in full', () => {
    // One topic has λ = (4.002, 0.002), and a word costs ψ(λ), less what is the same for both terms.
    const model = new LatentDirichletAllocation({ topics: 1, topicPrior: 0.002 }).fit([[4, 0]]);
    const cost = 100 * Math.log(model.perplexity([[99, 1]]) / model.perplexity([[100, 0]]));
    expectClose(cost, digamma(4.002) - digamma(0.002), 1e-9);
  });

  it('keeps every count above 0 under a prior that rounding would lose', () => {
    const model = new LatentDirichletAllocation({ topics: 1, topicPrior: 1e-20, iterations: 1 });
    const [[seen, unseen]] = fromJSON(JSON.stringify(model.fit([[4, 0]]))).topicTerms;
    expectClose([seen, unseen * 1e20], [1, 0.25]);
  });

  it("has scikit-learn's mixtures and perplexity, given its topics", () => {
    const peer = peerFixture('decomposition').topics;
    const saved = new LatentDirichletAllocation({ topics: 3 }).fit(peer.x).toJSON();
    saved.state.learned.counts.values = peer.counts.flat();
    expectClose(fromJSON(saved).transform(peer.x).to2DArray(), peer.mixtures, 1e-6);
    expectClose(fromJSON(saved).perplexity(peer.x), peer.perplexity, 1e-6);
    for (const [value, expected] of peer.digamma) expectClose(digamma(value), expected, 1e-13);
  });

  it('names the top terms, and shares an empty document evenly', () => {
    const documents = range(20).map((i) => (i % 2 ? 'goal goal match' : 'vote vote law'));
    const model = pipeline(new CountVectorizer(), new LatentDirichletAllocation({ topics: 2 })).fit(
      documents,
    );
    const top = model.steps[1].topTerms(2, model.steps[0].featureNames());
    expect(top.map((terms) => terms.map(({ term }) => term).join(' '))).to.have.members([
      'goal match',
      'vote law',
    ]);
    expect(model.transform(['unheard']).to2DArray()).to.deep.equal([[0.5, 0.5]]);
  });

  it('refuses what is no count', () => {
    const model = new LatentDirichletAllocation().fit([[1, 2]]);
    for (const method of ['fit', 'partialFit', 'transform', 'perplexity']) {
      expectError(
        () =>
          model[method]([
            [1, 0],
            [0, -1],
          ]),
        'invalid-input',
        'x[1][1] is -1',
      );
      expectError(() => model[method]([[1, NaN]]), 'invalid-input', 'x[0][1] is NaN');
      expectError(() => model[method]([[1e308, 1e308]]), 'invalid-input', 'the most is 1e100');
    }
    expectError(() => model.fit([[0, 0]]), 'invalid-input', 'all zeros');
    expectError(() => model.setTopics(1e9).fit([[1, 2]]), 'limit', 'Lower topics');
  });
});
