// npm run fixtures:models. Saves a model of each subject of the contract that has none yet, with what it
// says about some rows. A saved one is never written again: every later release must load it.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { about } from '../test/contract/checks.js';
import { SUBJECTS } from '../test/contract/subjects.js';

for (const subject of SUBJECTS.filter(({ types }) => !types)) {
  const { fit, outputs, data } = about(subject);
  const model = fit();
  const folder = new URL(`../test/fixtures/models/v${model.toJSON().version}/`, import.meta.url);
  const path = new URL(`${subject.name.replace(/\W+/g, '-')}.json`, folder);
  if (existsSync(path)) continue;
  const x = JSON.parse(JSON.stringify(data.other.slice(0, 8)));
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    path,
    `${JSON.stringify({ subject: subject.name, model, x, outputs: outputs(model, x) })}\n`,
  );
}
