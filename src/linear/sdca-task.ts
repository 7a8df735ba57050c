// One block's share of a round of CoCoA: stochastic dual coordinate ascent on its own rows.
// Each row has a dual variable α from 0 to its weight, and w = scale x Σ α y (1, x).
import { addInto, allocate, copyOf } from '../base/arrays.js';
import { createRandom, shuffledRange } from '../base/random.js';
import type { Random } from '../base/random.js';
import { finish } from '../base/steps.js';
import type { Steps } from '../base/steps.js';
import type { TargetBlock, TargetData } from '../engine/blocks.js';
import type { Task } from '../engine/pass.js';
import { findLacks, stepDuals } from '../kernels/hinge.js';
import { HingeTiles } from './hinge-tiles.js';

export interface RoundMessage {
  readonly parameters: Float64Array;
  /** The code of the class that is +1. */
  readonly positive: number;
  /** The constant feature: 1, or 0 for no intercept. */
  readonly lead: number;
  /** 1 / (λ n). */
  readonly scale: number;
  /** The share of each block's change that is kept, and σ′, by which it overrates its own effect. */
  readonly kept: number;
  readonly caution: number;
  /** How many coordinate steps to take. By default, as many as the block has rows. */
  readonly steps: number | undefined;
  /** A row at a bound is left out if its margin is this far on the safe side. */
  readonly slack: number;
  readonly seed: number;
  readonly round: number;
}

/** One class against the rest: minimise λ ½‖w‖² + Σ weight x hinge / `weight`. */
export interface HingeProblem extends Pick<
  RoundMessage,
  'positive' | 'lead' | 'kept' | 'caution' | 'steps' | 'seed'
> {
  readonly data: TargetData;
  readonly weight: number;
  readonly regularization: number;
  /** After this many rounds of the default length, the dual variables are found in another way. */
  readonly patience: number;
  readonly who: string;
}

/** Sums over the rows, from before the round. */
interface Measures {
  /** The weighted hinge loss, and Σ α. */
  loss: number;
  alphas: number;
  /** The squared errors of the margins of the rows whose α should move, and how many they are. */
  errors: number;
  movers: number;
}

export interface Round extends Measures {
  /** What is to be added to the parameters. */
  readonly change: Float64Array;
}

export type DualState = { readonly alphas: Float64Array };

/** Scattered rows are slow to fetch, so a tile of them takes up to this many turns at once. */
const MOST_TURNS = 4;
/** For the same reason, a block larger than the cache is dealt to the tiles in runs of rows. */
const CACHED_VALUES = 2 ** 18;
const RUN_ROWS = 16;
/** Tiles between two pauses. */
const PAUSE_TILES = 16;

export const roundTask: Task<TargetBlock, RoundMessage, Round, DualState> = {
  name: 'svm.round',
  run: (block, message, state) => finish(runRound(block, message, state)),
  runInSteps: runRound,
  combine: (earlier, later) => ({
    loss: earlier.loss + later.loss,
    alphas: earlier.alphas + later.alphas,
    errors: earlier.errors + later.errors,
    movers: earlier.movers + later.movers,
    change: addInto(earlier.change, later.change),
  }),
};

/** A round under way. */
interface Ascent extends DualState {
  readonly block: TargetBlock;
  readonly message: RoundMessage;
  readonly tiles: HingeTiles;
  readonly random: Random;
  /** The rows that may still move are the first `count`. */
  readonly active: Int32Array;
  count: number;
}

function* runRound(block: TargetBlock, message: RoundMessage, { alphas }: DualState): Steps<Round> {
  const { kept, caution, parameters } = message;
  const tiles = new HingeTiles(block, parameters, message.positive);
  const random = createRandom(message.seed, 'round', message.round, block.start);
  const active = allocate(Int32Array, block.rows);
  const ascent = { alphas, block, message, tiles, random, active, count: 0 };
  const measures = { loss: 0, alphas: 0, errors: 0, movers: 0 };
  for (let first = 0, tile = 1; first < block.rows; tile++) {
    first += measureTile(ascent, first, measures);
    if (tile % PAUSE_TILES === 0) yield;
  }
  const old = kept < 1 ? copyOf(alphas) : undefined;
  for (let left = message.steps ?? block.rows; left > 0 && ascent.count > 0;)
    left -= yield* goRound(ascent, left);
  tiles.leave();
  old?.forEach((alpha, row) => (alphas[row] = alpha + kept * (alphas[row] - alpha)));
  const change = tiles.parameters.map((value, j) => ((value - parameters[j]) * kept) / caution);
  return { ...measures, change };
}

/** How far a row's margin is on the side that keeps its α at a bound. Below 0, α should move. */
function safetyOf(lack: number, alpha: number, limit: number): number {
  return alpha === 0 ? -lack : alpha === limit ? lack : -Math.abs(lack);
}

/** Measures rows, which gives the duality gap, and lists those that may still move: shrinking. */
function measureTile(ascent: Ascent, first: number, measures: Measures): number {
  const { tiles, alphas, active } = ascent;
  const { weights } = ascent.block;
  const { lead, slack } = ascent.message;
  const count = tiles.loadRun(first);
  findLacks(tiles.enter(), count, lead);
  const { lacks } = tiles.enter();
  for (let i = 0, row = first; i < count; i++, row++) {
    const limit = weights ? weights[row] : 1;
    if (limit === 0) continue;
    measures.loss += (limit * (lacks[i] + Math.abs(lacks[i]))) / 2;
    measures.alphas += alphas[row];
    const safety = safetyOf(lacks[i], alphas[row], limit);
    if (safety <= slack) active[ascent.count++] = row;
    if (safety >= 0) continue;
    measures.errors += safety * safety;
    measures.movers++;
  }
  return count;
}

/** Steps the active rows in random order, and drops those that come to rest. Returns the steps taken. */
function* goRound(ascent: Ascent, steps: number): Steps<number> {
  const { active, count, tiles, random } = ascent;
  const rows = Math.min(steps, count);
  const turns = Math.min(MOST_TURNS, Math.floor(steps / rows));
  if (rows < count || ascent.block.values.length <= CACHED_VALUES)
    draw(active, rows, count, random);
  else shuffleRuns(active, count, random);
  ascent.count = 0;
  for (let first = 0, tile = 1; first < rows; tile++) {
    first += stepTile(ascent, active.subarray(first, rows), turns);
    if (tile % PAUSE_TILES !== 0) continue;
    tiles.leave();
    yield;
  }
  return rows * turns;
}

function stepTile(ascent: Ascent, picked: Int32Array, turns: number): number {
  const { tiles, alphas, active, random } = ascent;
  const { lead, scale, caution, slack } = ascent.message;
  const count = tiles.loadPicked(picked, alphas);
  const space = tiles.enter();
  for (let i = 0; i < count; i++) space.order[i] = i;
  for (let turn = 0; turn < turns; turn++) {
    draw(space.order, count, count, random);
    stepDuals(space, count, lead, scale * caution);
  }
  for (let i = 0; i < count; i++) {
    alphas[picked[i]] = space.alphas[i];
    if (safetyOf(space.lacks[i], space.alphas[i], space.limits[i]) <= slack)
      active[ascent.count++] = picked[i];
  }
  return count;
}

/** Fills the first `count` places of a list at random, from its first `length`. */
function draw(list: Int32Array, count: number, length: number, random: Random): void {
  for (let at = 0; at < count; at++) {
    const drawn = at + Math.floor(random() * (length - at));
    const row = list[drawn];
    list[drawn] = list[at];
    list[at] = row;
  }
}

function shuffleRuns(list: Int32Array, count: number, random: Random): void {
  const before = copyOf(list.subarray(0, count));
  let to = 0;
  for (const run of shuffledRange(Math.ceil(count / RUN_ROWS), random)) {
    for (let at = run * RUN_ROWS; at < Math.min(count, (run + 1) * RUN_ROWS); at++)
      list[to++] = before[at];
  }
}
