import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, chmodSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { KMeans } from 'fitkit';
import { loadModel, saveModel } from 'fitkit/node';
import { writeAtomically } from '../../dist/node/atomic-file.js';
import { expectRejection, rejectionOf } from '../support/assertions.js';
import { Shrink } from '../support/own-steps.js';
import { useFolder } from '../support/processes.js';

describe('model files', () => {
  const folder = useFolder();
  const model = new KMeans({ k: 1 }).fit([[1], [2]]);

  it('come back as they were saved, by path or by URL', async () => {
    await saveModel(model, folder.at('model.json'));
    expect((await loadModel(pathToFileURL(folder.at('model.json')))).toJSON()).to.deep.equal(
      model.toJSON(),
    );
    await saveModel(new Shrink(), folder.at('model.json'));
    expect(await loadModel(folder.at('model.json'), { types: [Shrink] })).to.be.instanceOf(Shrink);
    expect(readdirSync(folder.path)).to.deep.equal(['model.json']);
  });

  it('load as Windows saves them', async () => {
    const text = `\ufeff${JSON.stringify(model, null, 2).replaceAll('\n', '\r\n')}`;
    for (const encoding of ['utf8', 'utf16le']) {
      expect(
        (await loadModel(folder.write('model.json', Buffer.from(text, encoding)))).cost,
      ).to.equal(0.5);
    }
  });

  it('are refused in a code page, which would change their words', async () => {
    const text = JSON.stringify(new KMeans({ k: 1 }).fit([{ höhe: 1 }]));
    const path = folder.write('model.json', Buffer.from(text, 'latin1'));
    await expectRejection(loadModel(path), 'bad-model', 'model.json', 'UTF-8');
  });

  it('are named in errors', async () => {
    await expectRejection(
      loadModel(folder.at('none.json')),
      'bad-file',
      'none.json',
      'no such file',
    );
    await expectRejection(
      loadModel(folder.write('cut.json', '{"format"')),
      'bad-model',
      'loadModel',
      'cut.json',
    );
    await expectRejection(saveModel(model, folder.at('no/model.json')), 'bad-file', 'model.json');
    await expectRejection(saveModel(model, folder.path), 'bad-file', 'folder');
    await expectRejection(
      saveModel('model.json', model),
      'invalid-input',
      'a model and then a path',
    );
  });

  it('are left as they were when a write fails half way', async () => {
    const path = folder.write('model.json', 'old');
    const reason = Object.assign(new Error('stop'), { code: 'ECONNRESET' });
    const failing = async (write) => {
      await write('new');
      throw reason;
    };
    expect(await rejectionOf(writeAtomically(path, failing))).to.equal(reason);
    expect([readFileSync(path, 'utf8'), readdirSync(folder.path)]).to.deep.equal([
      'old',
      ['model.json'],
    ]);
  });

  it('keep permissions that the umask would take away', async () => {
    chmodSync(folder.write('model.json', 'old'), 0o666);
    await saveModel(model, folder.at('model.json'));
    expect(statSync(folder.at('model.json')).mode & 0o777).to.equal(0o666);
  });

  it('keep their permissions, and a link stays a link', async () => {
    chmodSync(folder.write('model.json', 'old'), 0o600);
    symlinkSync(folder.at('model.json'), folder.at('link.json'));
    await saveModel(model, folder.at('link.json'));
    expect(lstatSync(folder.at('link.json')).isSymbolicLink()).to.equal(true);
    expect(statSync(folder.at('model.json')).mode & 0o777).to.equal(0o600);
    expect((await loadModel(folder.at('model.json'))).cost).to.equal(0.5);
  });
});
