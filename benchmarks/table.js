const time = (seconds) =>
  seconds < 1
    ? `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms`
    : `${seconds.toFixed(2)} s`;

/** Rounded down, so that a ratio never seems to reach a target that it misses. */
export function showRatio(ratio) {
  const digits = ratio < 1 ? 2 : ratio < 100 ? 1 : 0;
  return (Math.floor(ratio * 10 ** digits) / 10 ** digits).toFixed(digits);
}

function verdict({ agrees, ratio, target }) {
  if (!agrees) return `${target}: ANSWERS DIFFER`;
  return `${target}: ${ratio.median >= target ? 'met' : 'MISSED'}`;
}

export function markdown(header, rows) {
  const widths = header.map((name, j) =>
    Math.max(name.length, ...rows.map((row) => row[j].length)),
  );
  const line = (cells) => `| ${cells.map((cell, j) => cell.padEnd(widths[j])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

function toRow(result) {
  const { name, work, ratio, contenders, fastestPeer } = result;
  const [ours, peer, alone] = ['fitkit', fastestPeer, 'fitkit on one thread'].map((wanted) =>
    contenders.find((contender) => contender.name === wanted),
  );
  return [
    name,
    work,
    `${showRatio(ratio.median)} (${showRatio(ratio.least)} to ${showRatio(ratio.most)})`,
    verdict(result),
    `${peer.name} ${peer.version}`,
    [ours, peer].map(({ seconds }) => time(seconds.median)).join(', '),
    [ours, peer].map(({ firstSeconds }) => time(firstSeconds)).join(', '),
    [ours, peer].map(({ megabytes }) => megabytes.toFixed(0)).join(', '),
    alone ? (ours.seconds.median / alone.seconds.median).toFixed(2) : '',
  ];
}

/** A row for each workload. Of a pair of figures, the first is fitkit's and the second the peer's. */
export function formatResults({ machine, results }) {
  const header = [
    'Workload',
    'Work',
    'Ratio',
    'Target',
    'Fastest peer',
    'Time',
    'First call',
    'Peak MB',
    'Threads',
  ];
  return `${machine}:\n\n${markdown(header, results.map(toRow))}`;
}
