// The process that runs the manual's programs, one after another, and reports what each printed.
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';

process.on('message', async ({ file, folder }) => {
  const printed = [];
  const warnings = [];
  const logAt =
    (line) =>
    (...values) =>
      void printed.push({ line, text: format(...values) });
  console.log = Object.assign(logAt(undefined), { at: logAt });
  console.warn = console.error = (...values) => void warnings.push(format(...values));
  process.chdir(folder);
  try {
    await import(pathToFileURL(file));
    process.send({ printed, warnings });
  } catch (error) {
    process.send({ failure: format(error) });
  }
});
