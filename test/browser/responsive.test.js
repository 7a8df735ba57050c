import { expect } from 'chai';
import { bundlePages, serve, withPage } from './support.js';

/** In the page: counts the frames and timers between a fit's first report and its last. */
async function countEvents(method) {
  const x = Array.from({ length: 30_000 }, (_, i) => [Math.sin(i), Math.cos(i * i)]);
  const counts = { frames: 0, timers: 0 };
  const countFrame = () => requestAnimationFrame(() => (counts.frames++, countFrame()));
  countFrame();
  setInterval(() => counts.timers++, 5);
  await new Promise(requestAnimationFrame);

  let first, last;
  const onProgress = () => ([first, last] = [first ?? { ...counts }, { ...counts }]);
  const model = new globalThis.fitkit.KMeans({ k: 50, restarts: 2 });
  await model[method](x, { onProgress });
  return {
    frames: last.frames - first.frames,
    timers: last.timers - first.timers,
    saved: JSON.stringify(model),
  };
}

/** In the page: starts a fit that would take days, with a button that cancels it. */
function startEndlessFit() {
  const x = Array.from({ length: 30_000 }, (_, i) => [Math.sin(i), Math.cos(i * i)]);
  const [controller, reason] = [new AbortController(), new Error('Enough')];
  const button = Object.assign(document.createElement('button'), { textContent: 'Cancel' });
  button.onclick = () => controller.abort(reason);
  // The button appears only once the fit is under way.
  const onProgress = () => button.isConnected || document.body.append(button);
  const model = new globalThis.fitkit.KMeans({ k: 50, restarts: 1_000_000 });
  globalThis.ended = model
    .fitAsync(x, { signal: controller.signal, onProgress })
    .catch((error) => ({ isReason: error === reason, fitted: model.fitted }));
}

describe('fitAsync in Chromium', () => {
  let server;
  const onPage = (work) => withPage(`${server.url}library.html`, work);

  before(async () => void (server = await serve(await bundlePages('library'))));
  after(() => server.close());

  it('lets frames and timers through, where fit lets none, and gives the same model', async () => {
    const blocking = await onPage((page) => page.evaluate(countEvents, 'fit'));
    const pausing = await onPage((page) => page.evaluate(countEvents, 'fitAsync'));
    expect(blocking).to.deep.equal({ frames: 0, timers: 0, saved: pausing.saved });
    expect(pausing.frames).to.be.above(2);
    expect(pausing.timers).to.be.above(2);
  });

  it('handles a click during the fit, which cancels it and leaves the model unfitted', () =>
    onPage(async (page) => {
      await page.evaluate(startEndlessFit);
      await page.getByRole('button').click();
      expect(await page.evaluate(() => globalThis.ended)).to.deep.equal({
        isReason: true,
        fitted: false,
      });
    }));
});
