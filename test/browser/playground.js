// Starts the playground as a user does, and works its page by the labels that a user sees.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../support/processes.js';

export const COMMAND = 'npm run playground';

/** Resolves, once the command has printed its address, to that and a way to end it. */
export function startPlayground() {
  // In a process group of its own, so that the server ends together with npm.
  const child = spawn(COMMAND, {
    cwd: ROOT,
    shell: true,
    detached: true,
    env: { ...process.env, PORT: '0' },
  });
  const close = () => void process.kill(-child.pid);
  let printed = '';
  return new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => (printed += text));
    child.stdout.on('data', (text) => {
      const [url] = /http:\S+(?=\s)/.exec((printed += text)) ?? [];
      if (url) resolve({ url, close });
    });
    child.on('close', () => reject(new Error(`The playground ended:\n${printed}`)));
  });
}

export const button = (page, name) => page.getByRole('button', { name });
export const textOf = (page, id) => page.locator(`#${id}`).textContent();

export function waitForFile(page, name) {
  return page.locator('#data-summary').getByText(name, { exact: true }).waitFor();
}

export async function pickSample(page, title, name) {
  await button(page, title).click();
  await waitForFile(page, name);
}

export function chooseFile(page, name, content) {
  const file = { name, mimeType: 'text/csv', buffer: Buffer.from(content) };
  return page.getByLabel('Choose a CSV file').setInputFiles(file);
}

export async function dropFile(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.content], file.name));
      return transfer;
    },
    { name, content },
  );
  await page.getByText('or drop one here').dispatchEvent('drop', { dataTransfer });
}

/** Sets controls by their labels: a number is typed, a boolean ticked, and a string chosen. */
export async function fill(page, values) {
  for (const [label, value] of Object.entries(values)) {
    const control = page.getByLabel(label, { exact: true });
    if (typeof value === 'number') await control.fill(String(value));
    else if (typeof value === 'boolean') await control.setChecked(value);
    else await control.selectOption(value);
  }
}

/** Trains to the end, and returns the error if there is one. */
export async function train(page) {
  await button(page, 'Train').click();
  await page.locator('#train:enabled').waitFor();
  return textOf(page, 'run-error');
}

/** Saves all that the page offers in a folder, and returns the files' names. */
export async function downloadAll(page, folder) {
  const names = [];
  for (const link of await page.getByRole('link', { name: 'Download' }).all()) {
    const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
    names.push(download.suggestedFilename());
    await download.saveAs(join(folder, names.at(-1)));
  }
  return names;
}
