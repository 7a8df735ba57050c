import { expect } from 'chai';
import * as fitkit from 'fitkit';
import { CountVectorizer, FeatureHasher, pipeline, SVM, Table, TfidfVectorizer } from 'fitkit';
import { expectClose, expectError } from '../support/assertions.js';
import { peerFixture } from '../support/data.js';

const termsOf = (documents, options) => new CountVectorizer(options).fit(documents).vocabulary;

describe('the transformers of text', () => {
  it("warn that a maxDf of 1 is a count, unlike scikit-learn's 1.0", () => {
    const warnings = [];
    const fitOptions = { onWarning: (warning) => warnings.push(warning) };
    new TfidfVectorizer({ maxDf: { fraction: 1 } }).fit(['red cat', 'red dog'], fitOptions);
    expect(warnings).to.deep.equal([]);
    const model = new CountVectorizer({ maxDf: 1 }).fit(['red cat', 'red dog'], fitOptions);
    expect(model.featureNames()).to.deep.equal(['cat', 'dog']);
    expect(warnings.join()).to.include('pass { fraction: 1 }');
  });

  const { fitted, other, texts } = peerFixture('features');
  for (const { name, options, terms, output } of texts) {
    it(`${name} equals scikit-learn with ${JSON.stringify(options)}`, () => {
      const model = new fitkit[name](options).fit(fitted);
      if (terms) expect(model.vocabulary).to.deep.equal(terms);
      expectClose(model.transform([...fitted, ...other]), output);
    });
  }

  it('finds the words of any script', () => {
    expect(termsOf(['我喜欢机器学习'])).to.include.members(['我', '喜欢', '学习']);
    expect(termsOf(['東京に行きました。'])).to.include('東京');
    expect(termsOf(['ฉันชอบกินข้าว'])).to.include.members(['ฉัน', 'ชอบ']);
    expect(termsOf(['हिन्दी भाषा'])).to.have.members(['हिन्दी', 'भाषा']);
    expect(termsOf(['café', 'cafe\u0301', '__proto__ constructor'])).to.deep.equal([
      '__proto__',
      'café',
      'constructor',
    ]);
  });

  it('takes the letters of any script for those of a pattern', () => {
    for (const tokenPattern of ['(?u)\\b\\w+\\b', '[\\w]+']) {
      expect(termsOf(['café über a'], { tokenPattern })).to.deep.equal(['a', 'café', 'über']);
    }
  });

  it('keeps the most frequent terms', () => {
    const documents = ['bb bb bb cc', 'aa cc dd'];
    expect(termsOf(documents, { maxFeatures: 3 })).to.deep.equal(['aa', 'bb', 'cc']);
    expect(termsOf(documents, { maxFeatures: { fraction: 0.25 } })).to.deep.equal(['bb']);
  });

  it('takes a table of one column, and a gap as an empty document', () => {
    const table = new Table({ text: ['to be', null] });
    expect(new CountVectorizer().fitTransform(table).to2DArray()).to.deep.equal([
      [1, 1],
      [0, 0],
    ]);
  });

  it('hashes without a fit, and predicts for one string in a pipeline', () => {
    expect(new FeatureHasher().transform(['one two']).columns).to.equal(2 ** 20);
    const model = pipeline(new TfidfVectorizer(), new SVM());
    expect(model.fit(['win cash', 'see you'], ['spam', 'ham']).predictOne('cash now')).to.equal(
      'spam',
    );
  });

  it('explains what is no list of documents', () => {
    const faults = [
      ['text', 'pass [x]'],
      [[], 'no rows'],
      [['aa', 5], 'x[1] is 5'],
      [[['aa']], 'Join'],
      [[{ a: 'aa', b: 'bb' }], '2 columns'],
      [['a', '!'], 'no terms'],
    ];
    for (const [x, part] of faults) expectError(() => termsOf(x), 'invalid-input', part);
    expectError(() => termsOf(['aa'], { minDf: 0.5 }), 'invalid-option', '{ fraction: 0.1 }');
    expectError(() => termsOf(['aa'], { ngram_range: [1, 2] }), 'invalid-option', "'ngramRange'");
  });
});
