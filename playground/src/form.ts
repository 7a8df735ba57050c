// The form in which the user chooses an algorithm, its columns and its options.
import type { Table } from 'fitkit';
import { ALGORITHMS } from './algorithms.js';
import type { Algorithm, AlgorithmType, Field, OptionValue } from './algorithms.js';
import { create, find } from './dom.js';
import type { Recipe } from './job.js';

/** What the form starts with. */
export interface Choice {
  readonly type: AlgorithmType;
  readonly target?: string;
  readonly options?: Readonly<Partial<Record<string, OptionValue>>>;
  /** The columns not to learn from. */
  readonly without?: readonly string[];
}

const algorithmList = find('select', 'model');
const targetList = find('select', 'target');
const featureList = find('div', 'features');
const optionList = find('div', 'options');

const featureBoxes = (): HTMLInputElement[] => Array.from(featureList.querySelectorAll('input'));
const chosenAlgorithm = (): Algorithm =>
  ALGORITHMS.find(({ type }) => type === algorithmList.value) as Algorithm;
const chosenTarget = (): string | undefined =>
  chosenAlgorithm().task === 'clustering' ? undefined : targetList.value;

export function setUpForm(): void {
  for (const task of new Set(ALGORITHMS.map((algorithm) => algorithm.task))) {
    const options = ALGORITHMS.filter((own) => own.task === task).map(
      ({ title, type }) => new Option(title, type),
    );
    const label = task[0].toUpperCase() + task.slice(1);
    algorithmList.append(create('optgroup', { label }, ...options));
  }
  algorithmList.addEventListener('change', () => {
    showFields();
    showTarget();
  });
  targetList.addEventListener('change', showTarget);
  find('button', 'toggle-features').addEventListener('click', () => {
    const checked = featureBoxes().some((box) => !box.checked);
    for (const box of featureBoxes()) box.checked = checked;
  });
}

/** Offers the columns of a table. */
export function fillForm(table: Table, choice = guessChoice(table)): void {
  algorithmList.value = choice.type;
  targetList.replaceChildren(...table.names.map((name) => new Option(name, name)));
  targetList.value = choice.target ?? table.names[table.names.length - 1];
  const boxes = table.names.map((value) => {
    const checked = !choice.without?.includes(value);
    return create('label', {}, create('input', { type: 'checkbox', value, checked }), value);
  });
  featureList.replaceChildren(...boxes);
  showFields(choice.options);
  showTarget();
}

/** Nothing is checked here, since fitkit says best what is wrong. */
export function readForm(): Recipe {
  const [algorithm, target] = [chosenAlgorithm(), chosenTarget()];
  const ticked = featureBoxes().filter((box) => box.checked && box.value !== target);
  const options = algorithm.fields.flatMap((field) => {
    const value = readField(field);
    return value === undefined ? [] : [[field.name, value] as const];
  });
  return {
    algorithm,
    target,
    features: ticked.map((box) => box.value),
    options: Object.fromEntries(options),
  };
}

/** The last column is the target more often than any other. */
function guessChoice({ types }: Table): Choice {
  if (types.length === 1) return { type: 'KMeans' };
  return { type: types.at(-1) === 'number' ? 'MultipleLinearRegression' : 'LogisticRegression' };
}

function showTarget(): void {
  const target = chosenTarget();
  find('div', 'target-field').hidden = target === undefined;
  for (const box of featureBoxes())
    (box.parentElement as HTMLElement).hidden = box.value === target;
}

function showFields(values: Choice['options'] = {}): void {
  const fields = chosenAlgorithm().fields.map(({ name, label, choices, usual = '', start }) => {
    const id = `option-${name}`;
    const control = choices
      ? create('select', { id }, ...choices.map((own) => new Option(showChoice(own), String(own))))
      : create('input', { id, type: 'number', step: 'any', placeholder: usual });
    control.value = String(values[name] ?? start ?? choices?.[0] ?? '');
    return create('div', { className: 'field' }, create('label', { htmlFor: id }, label), control);
  });
  optionList.replaceChildren(...fields);
}

function showChoice(choice: OptionValue): string {
  return typeof choice === 'boolean' ? (choice ? 'yes' : 'no') : String(choice);
}

/** A field that is left at its default gives nothing, so that the code leaves it out. */
function readField({ name, choices }: Field): OptionValue | undefined {
  if (choices) {
    const { selectedIndex } = find('select', `option-${name}`);
    return selectedIndex > 0 ? choices[selectedIndex] : undefined;
  }
  const { value, valueAsNumber, validity } = find('input', `option-${name}`);
  return value === '' && !validity.badInput ? undefined : valueAsNumber;
}
