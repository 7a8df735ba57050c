import { expect } from 'chai';
import { BaseTransformer, DenseMatrix, fromJSON, KMeans } from 'fitkit';
import { expectError } from '../support/assertions.js';
import { Shrink } from '../support/own-steps.js';

describe("a user's own step", () => {
  it('is saved under its own name, and never loads as the class that it extends', () => {
    class Gentle extends Shrink {}
    class Regions extends KMeans {}
    for (const Child of [Gentle, Regions]) {
      const text = JSON.stringify(new Child());
      expect(fromJSON(text, { types: [Shrink, Child] })).to.be.instanceOf(Child);
      expectError(() => fromJSON(text, { types: [Shrink] }), 'bad-model', Child.name);
    }
  });

  it('is not loaded beside another class of the same name', () => {
    class Twin extends Shrink {
      static type = 'Shrink';
    }
    const load = () => fromJSON(new Twin().toJSON(), { types: [Shrink, Twin] });
    expectError(load, 'invalid-option', 'two classes that are saved as');
  });

  it("cannot change the caller's data", () => {
    class Rough extends BaseTransformer {
      learn(x, y) {
        x.data.fill(9);
        y.sort();
      }
      apply(x) {
        return x.set(0, 0, 3 * x.get(0, 0));
      }
    }
    const [x, y] = [DenseMatrix.from([[1], [2]]), [2, 1]];
    expect(new Rough().fitTransform(x, y).getColumn(0)).to.deep.equal([3, 2]);
    expect([x.getColumn(0), y]).to.deep.equal([
      [1, 2],
      [2, 1],
    ]);
  });

  it('has a setter for each option', () => {
    expect(new Shrink().setSize(3).options).to.deep.equal({ size: 3 });
  });

  it('is told of a setting or a learned value that a copy would lose', () => {
    class Loose extends BaseTransformer {
      constructor({ factor = 1 } = {}) {
        super();
        this.factor = factor;
      }
      learn(x) {
        this.first = x.getRow(0);
      }
    }
    expectError(
      () => new Loose({ factor: 2 }).clone(),
      'invalid-option',
      'this.factor',
      'declaredOptions',
    );
    const warnings = [];
    new Loose().clone().fit([[1]], { onWarning: (warning) => warnings.push(warning) });
    expect(warnings.join()).to.include('this.first');
  });
});
