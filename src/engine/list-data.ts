// An array of rows as blocks that are converted when a pass needs them. For a fit of a pass or two,
// that spares a copy of the whole in fresh memory, which would take longer than the pass.
import type { RowList } from '../data/input.js';
import { cut, relabel } from './blocks.js';
import type { Beside, Block, Cutting, Data, Room } from './blocks.js';

export function dataOfList(list: RowList, settings: Beside & Cutting): Data {
  const { rows, columns } = list;
  const { weights, targets } = settings;
  const shape = { rows, columns, isSparse: false };
  let places: Block[] | undefined;
  let scratch = new Float64Array(0);
  const reuse = (length: number): Float64Array => {
    if (scratch.length < length) scratch = new Float64Array(length);
    return scratch.subarray(0, length);
  };
  return {
    ...shape,
    isWeighted: weights !== undefined,
    valuesPerRow: columns,
    mostValues: Infinity,
    list: () => (places ??= cut({ ...shape, valuesBefore: (row) => row * columns }, settings)),
    load({ start, rows: count }: Block, room?: Room) {
      const values = room?.(Float64Array, count * columns) ?? reuse(count * columns);
      list.copy(start, start + count, values);
      return {
        start,
        rows: count,
        columns,
        values,
        weights: weights?.subarray(start, start + count),
        ...(targets && { targets: targets.subarray(start, start + count) }),
      };
    },
    recut: (cutting) => dataOfList(list, { weights, targets, ...cutting }),
    relabel: (relabelling) => dataOfList(list, { ...settings, ...relabel(settings, relabelling) }),
  };
}
