import { mkdirSync } from 'node:fs';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { explainFailure } from '../../dist/spark/failures.js';
import { ROOT, runNode, useFolder } from '../support/processes.js';

describe("Spark's reports", () => {
  const trace = (words) =>
    `Py4JJavaError: An error occurred while calling o1.\n: ${words}\n\tat a.B.c(B.java:1)`;

  it('become advice where the cause is known', () => {
    const { code, message } = explainFailure(trace('java.net.UnknownHostException: namenode'));
    expect([code, message]).to.deep.equal([
      'bad-file',
      'Spark: there is no host namenode. Check the address.',
    ]);
  });

  it('are otherwise cut to the innermost reason, with the rest in the cause', () => {
    const report = trace('a.OuterException: job failed\nCaused by: a.InnerException: odd luck');
    const { code, message, cause } = explainFailure(report);
    expect([code, cause.log]).to.deep.equal(['engine', report]);
    expect(message)
      .to.match(/^Spark: odd luck\. /)
      .and.not.include('B.java');
  });

  it("give an executor's own failure, whatever its message has", () => {
    const failure = { code: 'invalid-input', message: 'x[3] is "{a}\u2028b".' };
    const line = `RuntimeError: fitkit-failure ${JSON.stringify(failure)}`;
    const cutShort = line.slice(0, line.indexOf('}') + 1);
    expect(explainFailure(trace(line))).to.include(failure);
    expect(explainFailure(trace(`${cutShort}\n${line}`))).to.include(failure);
    expect(explainFailure(trace(cutShort)).code).to.equal('engine');
  });
});

describe('connectSpark in a bundle', () => {
  const folder = useFolder();

  for (const [format, name] of [
    ['esm', 'app.mjs'],
    ['cjs', 'app.cjs'],
  ]) {
    it(`says that fitkit must be external: ${format}`, () => {
      mkdirSync(folder.at('bin'));
      folder.write('bin/spark-submit', '');
      const contents = `
        import { connectSpark } from 'fitkit/spark';
        connectSpark({ sparkHome: '.' }).catch((error) => console.log(error.code, error.message));`;
      const outfile = folder.at(`out/${name}`);
      const settings = { bundle: true, platform: 'node', logLevel: 'error' };
      buildSync({ ...settings, stdin: { contents, resolveDir: ROOT }, format, outfile });
      const { stdout, stderr } = runNode([outfile], { cwd: folder.path });
      expect(stdout, stderr).to.match(/^engine .*leave 'fitkit' external/);
    });
  }
});
