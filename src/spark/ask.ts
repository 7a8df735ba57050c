// Jobs that bring an answer from each partition. They first try without moving any data.
import { placeOf, valueOf } from '../executor/frames.js';
import { findCombine } from '../executor/orders.js';
import type { Answer, Handlers, Route } from '../executor/orders.js';
import { combineOutcomes, FAN_IN, unwrap } from '../executor/outcome.js';
import type { Combine, Outcome } from '../executor/outcome.js';
import { kept } from './jobs.js';
import type { Advance, Call, Jobs, Plan, Rdd } from './jobs.js';

interface Question<Name extends keyof Handlers> {
  readonly rdd: Rdd;
  readonly call: Call<Name>;
  /** What is sent instead for a partition that has gone missing, and a second input for it. */
  readonly repair?: { readonly call: Call<Name>; readonly beside?: Rdd };
  readonly advance?: Advance;
}

export function routeOf({ order }: Pick<Rdd, 'order'>): Route {
  const ranks: number[] = [];
  order.forEach((partition, rank) => (ranks[partition] = rank));
  return { width: order.length, ranks };
}

/** The outcomes of a stage, in the order of the rows. */
export async function collect<Value>(
  jobs: Jobs,
  plan: Plan,
  { partitions, advance }: { partitions?: readonly number[]; advance?: Advance } = {},
): Promise<Outcome<Value>[]> {
  const frames = await jobs.run<Buffer[]>('collect', { plan, partitions }, advance);
  return frames.sort((a, b) => placeOf(a) - placeOf(b)).map(valueOf) as Outcome<Value>[];
}

/** Combines the outcomes of each lane on the executors, until few enough are left for one to finish. */
export function narrow(jobs: Jobs, leaves: Plan, combine: string, width: number, lanes = 1): Plan {
  if (width <= FAN_IN) return leaves;
  const route = { width: Math.ceil(width / FAN_IN) };
  const level = jobs.node(
    ['combine', combine],
    [{ kind: 'shuffle', input: leaves, count: lanes * route.width }],
    { route },
  );
  return narrow(jobs, level, combine, route.width, lanes);
}

/** The outcome of each partition, in the order of the rows. */
export async function askEach<Name extends keyof Handlers>(
  jobs: Jobs,
  question: Question<Name>,
): Promise<Outcome<Answer<Name>>[]> {
  const outcomes = await collect(jobs, leavesOf(jobs, question), question);
  const repaired = await repair(jobs, question, outcomes);
  return outcomes.map((own) => mend(own, repaired, (earlier) => earlier)) as Outcome<
    Answer<Name>
  >[];
}

/** The answers of all partitions, combined in a tree whose shape depends on their number alone. */
export async function askAll<Name extends keyof Handlers>(
  jobs: Jobs,
  question: Question<Name>,
  combine: string,
): Promise<Answer<Name>> {
  const waiting = await collect(
    jobs,
    narrow(jobs, leavesOf(jobs, question), combine, question.rdd.order.length),
  );
  return unwrap(
    mend({ waiting }, await repair(jobs, question, waiting), findCombine(combine)),
  ) as Answer<Name>;
}

function leavesOf(jobs: Jobs, { rdd, call }: Question<keyof Handlers>): Plan {
  return jobs.node(call, [{ kind: 'near', id: rdd.id }], { route: routeOf(rdd) });
}

function findMissing(outcome: Outcome): number[] {
  if ('missing' in outcome) return [outcome.missing];
  return 'waiting' in outcome ? outcome.waiting.flatMap(findMissing) : [];
}

/** Asks the missing partitions again, this time with Spark's own copy of their data. */
async function repair(
  jobs: Jobs,
  question: Question<keyof Handlers>,
  outcomes: Outcome[],
): Promise<Map<number, Outcome>> {
  const partitions = outcomes.flatMap(findMissing);
  if (partitions.length === 0) return new Map();
  const [{ rdd }, { call, beside }] = [question, question.repair ?? { call: question.call }];
  const plan = jobs.node(call, [rdd, ...(beside ? [beside] : [])].map(kept), {
    route: routeOf(rdd),
    restores: rdd.id,
  });
  const again = await collect(jobs, plan, { partitions });
  return new Map(partitions.map((partition, i) => [partition, again[i]]));
}

function mend(outcome: Outcome, repaired: ReadonlyMap<number, Outcome>, combine: Combine): Outcome {
  if ('missing' in outcome) return repaired.get(outcome.missing) as Outcome;
  if (!('waiting' in outcome)) return outcome;
  return combineOutcomes(
    outcome.waiting.map((own) => mend(own, repaired, combine)),
    combine,
  );
}
