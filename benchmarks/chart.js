// The ratios as an SVG chart. Bars start at 1 on a log scale, so that a loss points to the left.
const [WIDTH, LEFT, RIGHT, TOP, ROW] = [860, 150, 650, 78, 21];
const COLORS = { met: '#2166ac', missed: '#d6741c', text: '#222', faint: '#666', grid: '#e3e3e3' };
const TICKS = [0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500];

const escapeText = (text) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function element(name, attributes, text) {
  const listed = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(1)) : value}"`,
  );
  return `<${name}${listed.join('')}${text === undefined ? '/>' : `>${escapeText(text)}</${name}>`}`;
}

function scaleOf(results) {
  const ratios = results.flatMap(({ ratio, target }) => [ratio.least, ratio.most, target]);
  const [low, high] = [Math.min(0.9, ...ratios) / 1.1, Math.max(...ratios) * 1.1];
  const x = (ratio) => LEFT + ((RIGHT - LEFT) * Math.log(ratio / low)) / Math.log(high / low);
  return { x, ticks: TICKS.filter((tick) => tick >= low && tick <= high) };
}

function drawRow({ name, ratio, target, fastestPeer }, y, x, showRatio) {
  const fill = ratio.median >= target ? COLORS.met : COLORS.missed;
  const [from, to] = [x(1), x(ratio.median)].sort((a, b) => a - b);
  return [
    element('text', { x: LEFT - 10, y: y + 4, 'text-anchor': 'end' }, name),
    element('rect', { x: from, y: y - 6, width: Math.max(1, to - from), height: 12, fill }),
    element('line', { x1: x(ratio.least), x2: x(ratio.most), y1: y, y2: y, stroke: COLORS.text }),
    element('circle', { cx: x(target), cy: y, r: 3, fill: 'white', stroke: COLORS.text }),
    element(
      'text',
      { x: RIGHT + 46, y: y + 4, 'text-anchor': 'end', fill },
      `${showRatio(ratio.median)} ×`,
    ),
    element(
      'text',
      { x: RIGHT + 52, y: y + 4, fill: COLORS.faint },
      fastestPeer.replace(/-multi.*/, ''),
    ),
  ];
}

export function drawChart({ machine, results }, showRatio) {
  const { x, ticks } = scaleOf(results);
  const bottom = TOP + ROW * results.length;
  const key =
    'Bar: median of five runs, orange if short of its target (circle). Line: least to most.';
  const parts = [
    element('rect', { width: WIDTH, height: bottom + 10, fill: 'white' }),
    element(
      'text',
      { x: 16, y: 24, 'font-size': 16, 'font-weight': 'bold' },
      'Times as fast as the fastest peer',
    ),
    element('text', { x: 16, y: 43, fill: COLORS.faint }, `${key} ${machine}.`),
    ...ticks.flatMap((tick) => [
      element('line', {
        x1: x(tick),
        x2: x(tick),
        y1: TOP - 4,
        y2: bottom,
        stroke: tick === 1 ? COLORS.faint : COLORS.grid,
      }),
      element(
        'text',
        { x: x(tick), y: TOP - 9, 'text-anchor': 'middle', fill: COLORS.faint },
        `${tick} ×`,
      ),
    ]),
    ...results.flatMap((result, i) => drawRow(result, TOP + ROW * (i + 0.5), x, showRatio)),
  ];
  const style = `font-family="system-ui, sans-serif" font-size="12" fill="${COLORS.text}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 10}" width="${WIDTH}" ${style}>\n${parts.join('\n')}\n</svg>\n`;
}
