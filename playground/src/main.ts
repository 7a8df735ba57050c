// Joins the parts of the page, and runs one job at a time in a worker.
import { offerData } from './data-view.js';
import type { Data } from './data-view.js';
import { find } from './dom.js';
import { fillForm, readForm, setUpForm } from './form.js';
import type { Job, News } from './job.js';
import {
  clearRun,
  showCancelled,
  showError,
  showOutcome,
  showProgress,
  showWarning,
} from './run-view.js';

const [trainButton, cancelButton] = [find('button', 'train'), find('button', 'cancel')];

let data: Data | undefined;
let worker: Worker | undefined;

function start({ fileName, bytes, sample }: Data): void {
  const job: Job = { ...readForm(), fileName, bytes };
  clearRun('Training…');
  const started = new Worker('worker.js', { type: 'module' });
  started.onmessage = ({ data: news }: MessageEvent<News>) => {
    if (worker !== started) return;
    if (news.kind === 'error' || news.kind === 'outcome') setWorker(undefined);
    if (news.kind === 'progress') showProgress(job, news.progress);
    else if (news.kind === 'outcome') showOutcome(job, news.outcome, sample !== undefined);
    else if (news.kind === 'warning') showWarning(news.message);
    else showError(news.message);
  };
  started.onerror = () => {
    if (worker !== started) return;
    setWorker(undefined);
    showError(
      'The worker could not run. If the server has ended, start it again: npm run playground',
    );
  };
  started.postMessage(job);
  setWorker(started);
  // On a narrow screen the result is below the form.
  find('div', 'run').scrollIntoView({ block: 'nearest' });
}

/** Ends the present worker. The keyboard's focus passes from a button that is disabled to the other. */
function setWorker(next: Worker | undefined): void {
  worker?.terminate();
  worker = next;
  const [enabled, disabled] = next ? [cancelButton, trainButton] : [trainButton, cancelButton];
  enabled.disabled = false;
  if (document.activeElement === disabled) enabled.focus({ preventScroll: true });
  disabled.disabled = true;
}

setUpForm();
find('form', 'form').addEventListener('submit', (event) => {
  event.preventDefault();
  if (data) start(data);
});
cancelButton.addEventListener('click', () => {
  setWorker(undefined);
  showCancelled();
});
offerData((opened) => {
  data = opened;
  setWorker(undefined);
  clearRun();
  fillForm(opened.table, opened.sample?.choice);
});
