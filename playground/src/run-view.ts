// Shows a fit as it goes, and then its score and its downloads.
import type { Progress } from 'fitkit';
import type { Task } from './algorithms.js';
import { CODE_FILE, MODEL_FILE, writeCode } from './code.js';
import { create, find, showCount } from './dom.js';
import type { Job, Outcome } from './job.js';
import { clearPlots, showLosses, showOutcomePlots } from './plots.js';

const SCORE_NAMES: Record<Task, string> = {
  classification: 'accuracy',
  regression: 'R²',
  clustering: 'silhouette',
};

const status = find('p', 'status');
const step = find('span', 'step');
const bar = find('progress', 'progress');
const warnings = find('p', 'warnings');
const downloads = find('div', 'downloads');

let losses: number[] = [];
/** The frame that will draw them. Reports come much faster than frames. */
let frame: number | undefined;

/** Empties the view, and says why. With nothing to say, it invites the user to train. */
export function clearRun(message = ''): void {
  losses = [];
  drawLosses();
  clearPlots();
  for (const link of downloads.querySelectorAll('a')) URL.revokeObjectURL(link.href);
  for (const element of [step, warnings, downloads, find('p', 'run-error')])
    element.textContent = '';
  for (const element of [find('div', 'outcome'), find('details', 'code-view')])
    element.hidden = true;
  find('p', 'invitation').hidden = message !== '';
  status.textContent = message;
  bar.value = 0;
}

export function showProgress({ algorithm }: Job, { iteration, fraction, loss }: Progress): void {
  bar.value = fraction;
  if (fraction === 1) status.textContent = 'Scoring…';
  if (iteration === 0) return;
  if (algorithm.isForest && fraction < 1) step.textContent = showCount(iteration, 'tree');
  if (Number.isNaN(loss)) return;
  losses.push(loss);
  step.textContent = showCount(losses.length, 'iteration');
  frame ??= requestAnimationFrame(drawLosses);
}

export function showWarning(message: string): void {
  warnings.append(`${message}\n`);
}

export function showError(message: string): void {
  status.textContent = 'Failed';
  bar.value = 0;
  find('p', 'run-error').textContent = message;
}

export function showCancelled(): void {
  drawLosses();
  status.textContent = 'Cancelled';
}

/** The code of a sample needs its file too, which is then offered with it. */
export function showOutcome(job: Job, outcome: Outcome, offersData: boolean): void {
  const { task, title } = job.algorithm;
  const { score, predictions, trainingRows, model } = outcome;
  status.textContent = `${title}, trained on ${showCount(trainingRows, 'row')}`;
  if (losses.length === 0) step.textContent = '';
  find('strong', 'score').textContent = showScore(score, task);
  find('span', 'score-note').textContent =
    `${SCORE_NAMES[task]} on ${showCount(predictions.length, 'held-out row')}`;
  const code = writeCode(job);
  find('code', 'code').textContent = code;
  offer('Download model', MODEL_FILE, model);
  offer('Download code', CODE_FILE, new Blob([code], { type: 'text/javascript' }));
  if (offersData) offer('Download data', job.fileName, new Blob([job.bytes], { type: 'text/csv' }));
  for (const element of [find('div', 'outcome'), find('details', 'code-view')])
    element.hidden = false;
  drawLosses();
  showOutcomePlots(job, outcome);
}

function drawLosses(): void {
  if (frame !== undefined) cancelAnimationFrame(frame);
  frame = undefined;
  showLosses(losses);
}

function showScore(score: number, task: Task): string {
  if (Number.isNaN(score)) return 'No';
  return task === 'classification' ? `${(100 * score).toFixed(1)}%` : score.toFixed(3);
}

function offer(text: string, download: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  downloads.append(create('a', { className: 'button', href, download }, text));
}
