// The blocks of a partition, as a pass is to see them.
import type { Block, Blocks } from '../engine/blocks.js';
import { sideOf } from '../recommendation/grouping.js';
import type { RatingCutting } from '../recommendation/grouping.js';
import type { RowsSummary, View } from '../storage/stores.js';
import { openGrouping } from './rating-orders.js';
import type { Site } from './site.js';
import { openRows, openTables } from './stored.js';
import type { Located, Stored, TablesSummary } from './stored.js';

export type Sight =
  /** `counts` are the blocks of each partition, where the view has a count for all. */
  | {
      readonly kind: 'rows';
      readonly from: Stored<RowsSummary>;
      readonly view: View;
      readonly counts?: readonly number[];
    }
  | {
      readonly kind: 'tables';
      readonly from: Stored<TablesSummary>;
      readonly places: readonly number[];
    }
  | { readonly kind: 'ratings'; readonly from: Located; readonly cutting?: RatingCutting }
  /** Blocks that the driver has sent as they are. */
  | { readonly kind: 'blocks'; readonly from: Located };

/** Their starts count from the first row of all partitions, and `rows` is this partition's. */
export function blocksOf(sight: Sight, site: Site): Blocks {
  const start = sight.from.starts[site.partition];
  switch (sight.kind) {
    case 'rows':
      return shift(rowBlocks(sight, site), start);
    case 'tables':
      return shift(openTables(sight.from, site).view().select(sight.places), start);
    case 'ratings':
      return shift(sideOf(openGrouping(sight.from.id, site))(sight.cutting), start);
    case 'blocks': {
      const blocks = site.openPartition<Block[]>(sight.from.id).index;
      const last = blocks[blocks.length - 1];
      return { rows: last.start + last.rows - start, list: () => blocks };
    }
  }
}

/** Each partition has numbered the words of its labels in its own way. */
function rowBlocks({ from, view, counts }: Sight & { kind: 'rows' }, site: Site): Blocks {
  const store = openRows(from, site);
  const [{ words }, all] = [store.summary.targets, from.summary.targets.words];
  const codes = new Map(all.map((word, code) => [word, code]));
  const recoding = {
    from: words.map((_, code) => code),
    to: words.map((word) => codes.get(word) ?? 0),
  };
  const relabellings = [...(words.length > 0 ? [recoding] : []), ...(view.relabellings ?? [])];
  return store.view({ ...view, relabellings, count: counts?.[site.partition] });
}

function shift(blocks: Blocks, start: number): Blocks {
  const list =
    blocks.rows > 0
      ? blocks.list().map((own) => ({ start: start + own.start, rows: own.rows, own }))
      : [];
  return {
    rows: blocks.rows,
    list: () => list,
    load(listed) {
      const { own } = listed as (typeof list)[number];
      return { ...(blocks.load?.(own) ?? own), start: listed.start };
    },
  };
}
