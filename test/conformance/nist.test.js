import { expect } from 'chai';
import { covariance, describe as summarise, StandardScaler } from 'fitkit';
import { parseRows, readText } from './data.js';

/** The exact population deviation of float64 values, in whole numbers of 2^-60. */
function exactDeviation(values) {
  const whole = values.map((value) => BigInt(value * 2 ** 60));
  const count = BigInt(values.length);
  const total = whole.reduce((a, b) => a + b);
  const squares = whole.reduce((sum, value) => sum + value * value, 0n);
  return Math.sqrt(Number(count * squares - total * total)) / values.length / 2 ** 60;
}

describe("StandardScaler and the statistics on NIST's data", () => {
  for (const [name, firstLine] of Object.entries({
    NumAcc1: 46,
    NumAcc2: 45,
    NumAcc3: 44,
    NumAcc4: 45,
  })) {
    it(`reaches the certified moments of ${name}, as far as float64 holds its values`, () => {
      const text = readText(`nist/${name}.dat`);
      const x = parseRows(
        text
          .split('\n')
          .slice(firstLine - 1)
          .join('\n'),
      );
      const certified = (label) =>
        Number(new RegExp(`${label}.*?[:=]\\s*([\\d.]+)`, 'i').exec(text)[1]);
      const mean = certified('Sample Mean');
      // NIST divides by n - 1.
      const deviation =
        certified('Sample Standard Deviation') * Math.sqrt((x.length - 1) / x.length);
      const { means, deviations } = new StandardScaler().fit(x);

      expect(means[0]).to.be.closeTo(mean, Number.EPSILON * mean);
      const lostToInput = Math.abs(exactDeviation(x.flat()) - deviation);
      expect(lostToInput).to.be.below(1e-8 * deviation);
      expect(deviations[0]).to.be.closeTo(deviation, lostToInput + 1e-14 * deviation);

      const [summary] = summarise(x);
      expect(summary.mean).to.be.closeTo(mean, Number.EPSILON * mean);
      for (const own of [summary.deviation, Math.sqrt(covariance(x).get(0, 0))]) {
        expect(own * Math.sqrt((x.length - 1) / x.length)).to.be.closeTo(
          deviation,
          lostToInput + 1e-14 * deviation,
        );
      }
    });
  }
});
