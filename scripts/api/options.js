// The options of each estimator and optimiser: their defaults, and what they accept.
import { inspect } from 'node:util';
import { ENTRIES } from './entries.js';

/** Values that are tried on each option, beside the words of its rule, to see which defaults follow it. */
const PROBES = [true, false, 1, [[0], [1]]];

function show(value) {
  const isInstance = value instanceof Object && ![Object, Array].includes(value.constructor);
  if (isInstance) return `new ${value.constructor.name}()`;
  return inspect(value, { breakLength: Infinity, compact: true, depth: null });
}

/** No option takes a symbol, and the error for one states the rule. */
function ruleOf(declaration, name) {
  try {
    declaration.check(Symbol(), name, 'who');
    return 'checked at the fit';
  } catch ({ message }) {
    return /must be (.*), but it is/.exec(message)?.[1] ?? message;
  }
}

/** The options of a class that is given one value, or nothing if it refuses the value. */
function optionsWith(Class, name, value) {
  try {
    return new Class({ [name]: value }).options;
  } catch {
    return undefined;
  }
}

/** The other defaults that an option has when another is given. */
function otherDefaults(Class, name) {
  const usual = show(new Class().options[name]);
  return Object.entries(Class.declaredOptions).flatMap(([other, declaration]) => {
    const words = ruleOf(declaration, other).match(/(?<=(?:^| )')[^']+/g) ?? [];
    return [...PROBES, ...words].flatMap((value) => {
      const options = other !== name && optionsWith(Class, other, value);
      if (!options || show(options[name]) === usual) return [];
      return [`    = ${show(options[name])} with ${other}: ${show(value)}\n`];
    });
  });
}

function reportOption(Class, name, declaration) {
  const value = new Class().options[name];
  const start = value === undefined ? name : `${name} = ${show(value)}`;
  const rule = ruleOf(declaration, name) + (declaration.live ? '; changes a fitted model' : '');
  const others = declaration.defaultFrom ? otherDefaults(Class, name) : [];
  return `  ${start} (${rule})\n${others.sort().join('')}`;
}

function reportClass(name, Class) {
  const lines = Object.entries(Class.declaredOptions).map((own) => reportOption(Class, ...own));
  const heading = Class.type === name ? name : `${name}, of type ${Class.type}`;
  return `${heading}\n${lines.sort().join('')}`;
}

export async function reportOptions() {
  const entries = await Promise.all(ENTRIES.map(({ name }) => import(name)));
  return entries
    .flatMap(Object.entries)
    .filter(([, value]) => value.declaredOptions && value.type)
    .map(([name, Class]) => reportClass(name, Class))
    .join('\n');
}
