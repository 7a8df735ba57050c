import { expect } from 'chai';
import { blobs } from '../support/data.js';
import { bundlePages, openPage, serve, STRICT_POLICY } from './support.js';

const [NAMES, LABELS] = [
  ['<b>wide</b>', '"><i>high'],
  ['<img src=x>', '</text><a>', '&amp;  ]]>'],
];
const TITLE = '<script>document.title = 1</script>';

/** Some of the user's text that each plot shows, and how many of some mark it has. */
const EXPECTED = {
  plotClusters: { texts: [...NAMES, ...LABELS], marks: ['circle', 90 + 3 + 3] },
  plotElbow: { texts: [], marks: ['circle', 4] },
  plotHistory: { texts: [], marks: ['[aria-label=line] path', 1] },
  plotConfusionMatrix: { texts: LABELS, marks: ['rect', 9] },
  plotRoc: {
    texts: LABELS.map((label) => `${label}: 1.000`),
    marks: ['[aria-label=line] path', 1 + 3],
  },
  plotResiduals: { texts: [], marks: ['circle', 90] },
  plotDecisionBoundary: { texts: [...NAMES, ...LABELS], marks: ['circle', 90 + 3] },
  plotImportances: { texts: NAMES, marks: ['rect', 2] },
};

/** In the page. */
function inspect(svg) {
  const frame = svg.getBoundingClientRect();
  const texts = Array.from(svg.querySelectorAll('text'));
  const isCut = (text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    return left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom;
  };
  return {
    isElement: svg instanceof SVGSVGElement,
    width: frame.width,
    tags: Array.from(svg.querySelectorAll('*'), ({ localName }) => localName),
    texts: texts.map(({ textContent }) => textContent),
    cut: texts.filter(isCut).map(({ textContent }) => textContent),
  };
}

describe('plots in Chromium, under a strict policy', () => {
  let server, page, problems;

  before(async () => {
    const input = { x: blobs(90, 2, 3), names: NAMES, labels: LABELS, title: TITLE };
    server = await serve(
      { ...(await bundlePages('plots')), 'input.json': JSON.stringify(input) },
      STRICT_POLICY,
    );
    ({ page, problems } = await openPage(`${server.url}plots.html`));
    await page.evaluate(() => globalThis.drawn);
  });

  after(async () => {
    await page.close();
    server.close();
  });

  for (const [name, { texts, marks }] of Object.entries(EXPECTED)) {
    it(`are elements, whose labels stay text and within the picture: ${name}`, async () => {
      const svg = page.locator(`#${name}`);
      const found = await svg.evaluate(inspect);
      expect(found).to.deep.include({ isElement: true, width: 640, cut: [] });
      expect(['g', 'text', 'path', 'line', 'rect', 'circle']).to.include.members(found.tags);
      expect(found.texts).to.include.members([TITLE, ...texts]);
      expect(await svg.locator(marks[0]).count()).to.equal(marks[1]);
    });
  }

  it('ask for nothing that the policy refuses', () => {
    expect(problems.filter((problem) => !problem.includes('WebAssembly'))).to.deep.equal([]);
  });

  it('shrink to a narrow page', async () => {
    await page.setViewportSize({ width: 336, height: 600 });
    expect(await page.locator('#plotRoc').boundingBox()).to.include({ width: 320, height: 210 });
  });
});
