// What `fitkit train` does about rows whose label is a gap.
import { FitkitError } from '../base/errors.js';
import { show, showCount } from '../base/show.js';
import { SOURCE } from '../data/input.js';
import { createSource } from '../node/sources.js';
import type { Source } from '../storage/feed.js';
import { thinPart } from '../storage/parts.js';
import { warn } from './terminal.js';

/** The same source, in which a row without its label is an error, or with `drops` is left out. */
export function requireLabels(source: Source, label: string, drops = false): Source {
  const own = source[SOURCE];
  return createSource(own.description, function* (request, sink) {
    let [rows, dropped] = [0, 0];
    yield* own.scan(request, {
      copies: sink.copies,
      add(part, fraction) {
        const first = part.y?.values.findIndex(Number.isNaN) ?? -1;
        if (first >= 0 && !drops) throw noLabel(source.path, rows + first, label);
        const gaps = first < 0 ? undefined : part.y?.values.map((y) => Number(Number.isNaN(y)));
        const kept = gaps ? thinPart(part, gaps, 1) : part;
        rows += part.x.rows;
        dropped += part.x.rows - kept.x.rows;
        return gaps && kept.x.rows === 0 ? undefined : sink.add(kept, fraction);
      },
      restart() {
        [rows, dropped] = [0, 0];
        sink.restart();
      },
    });
    if (dropped === 0) return;
    if (dropped < rows) warn(`left out ${showCount(dropped, 'row')} with no ${show(label)}.`);
    else
      throw new FitkitError(
        'invalid-input',
        `${source.path}: no row has a ${show(label)}. Choose another --label.`,
      );
  });
}

function noLabel(path: string, row: number, label: string): FitkitError {
  const cure = 'Fill it in, or pass --drop-unlabeled to leave such rows out.';
  return new FitkitError(
    'invalid-input',
    `${path}: row ${row + 1} of the data has no ${show(label)}. ${cure}`,
  );
}
