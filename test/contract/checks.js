// What the three parts of the contract share.
import { blobs } from '../support/data.js';

export const X = blobs(60, 3, 3);

/** 60 rows, 45 others, a row made harmful, a row that is refused, and enough rows for threads. */
const BLOBS = {
  x: X,
  other: blobs(45, 3, 3, 1),
  spoil: (row) => row.map(() => 1e200),
  broken: [Infinity, 0, 0],
  long: () => blobs(70_000, 16, 3),
};

/** The helpers for one subject. `check` is `it`, unless the subject is excused with a reason. */
export function about(subject) {
  const is = (role) => subject.roles.includes(role);
  const targetsFor = (x) =>
    is('supervised')
      ? Array.from(
          { length: x?.isMatrix ? x.size()[0] : (x?.rows ?? x?.length ?? 0) },
          (_, i) => i % 3,
        )
      : undefined;
  const methods = [is('transformer') && 'transform', is('predictor') && 'predict'].filter(Boolean);
  const { data = BLOBS, read = (prediction) => prediction } = subject;
  const toPlain = (output) => output.to2DArray?.() ?? output.map(read);
  return {
    data,
    is,
    methods,
    targetsFor,
    fit: (x = data.x, fitOptions = {}, model = subject.create()) =>
      model.fit(x, targetsFor(x), fitOptions),
    /** All that a model says about some rows. */
    outputs: (model, x = data.x) =>
      is('scorer')
        ? [(model.steps?.at(-1) ?? model).scores]
        : methods.map((method) => toPlain(model[method](x))),
    check: (key, title, test) => subject.except?.[key] ?? it(title, test),
  };
}

/** The names of a model's getters, but for those that every estimator has. */
export function learnedValuesOf(model) {
  const prototype = Object.getPrototypeOf(model);
  if (!prototype || Object.hasOwn(prototype, 'fitted')) return [];
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  const own = members.filter(([name, { get }]) => get && name !== 'state').map(([name]) => name);
  return [...own, ...learnedValuesOf(prototype)];
}
