const time = (seconds) =>
  seconds < 1
    ? `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms`
    : `${seconds.toFixed(2)} s`;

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

/** The ratio of each workload, and then the figures of every contender. */
export function formatResults(results) {
  const ratios = results.map((result) => {
    const { median, least, most } = result.ratio;
    const ratio = `${median.toFixed(1)} (${least.toFixed(1)} to ${most.toFixed(1)})`;
    return [result.name, result.work, result.fastestPeer, ratio, verdict(result)];
  });
  const details = results.flatMap((result) =>
    result.contenders.map(({ name, version, seconds, firstSeconds, megabytes, agrees }, i) => [
      i === 0 ? result.name : '',
      (name.startsWith('fitkit') ? name : `${name} ${version}`) + (agrees ? '' : ' (DIFFERS)'),
      `${time(seconds.median)} (${time(seconds.least)} to ${time(seconds.most)})`,
      time(firstSeconds),
      `${megabytes.toFixed(0)} MB`,
    ]),
  );
  return [
    markdown(['Workload', 'Work', 'Fastest peer', 'Ratio', 'Target'], ratios),
    markdown(['Workload', 'Contender', 'Time', 'First call', 'Peak memory'], details),
  ].join('\n\n');
}
