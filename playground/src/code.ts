// Writes a job as a program for Node. The user's text goes only into string literals, through `literal`.
import type { OptionValue } from './algorithms.js';
import { TRAINING_SHARE } from './job.js';
import type { Job } from './job.js';

export const [CODE_FILE, MODEL_FILE] = ['train.mjs', 'model.json'];

export function writeCode(job: Job): string {
  const { type, task, isForest } = job.algorithm;
  const isClustering = task === 'clustering';
  const scalers = isForest || isClustering ? [] : ['StandardScaler'];
  const functions = ['pipeline', ...(isClustering ? ['silhouette'] : []), 'trainTestSplit'];
  const options = Object.entries(job.options).map(([name, value]) => `${name}: ${literal(value)}`);
  const lines = [
    `// Put this file beside the data, install fitkit, and run: node ${CODE_FILE}`,
    `import { ${[type, 'TableVectorizer', ...scalers, ...functions].join(', ')} } from "fitkit";`,
    'import { readCsv, saveModel } from "fitkit/node";',
    '',
    `const table = await readCsv(${literal(job.fileName)});`,
    'const features = [',
    ...job.features.map((name) => `  ${literal(name)},`),
    '];',
    'const model = pipeline(',
    `  new TableVectorizer(${isClustering ? '{ scale: true }' : ''}),`,
    ...scalers.map((name) => `  new ${name}(),`),
    `  new ${type}(${options.length > 0 ? `{ ${options.join(', ')} }` : ''}),`,
    ');',
    '',
    ...(job.target === undefined ? writeClustering() : writeSupervised(job, job.target)),
    `await saveModel(model, ${literal(MODEL_FILE)});`,
  ];
  return `${lines.join('\n')}\n`;
}

function writeSupervised({ algorithm }: Job, target: string): string[] {
  const isClassifier = algorithm.task === 'classification';
  return [
    `const label = ${literal(target)};`,
    'const data = table.filter((row) => row[label] !== null).toDataset({ label, features });',
    `const { training, testing } = trainTestSplit(data, ${TRAINING_SHARE}${isClassifier ? ', { stratify: true }' : ''});`,
    'model.fit(training.x, training.y);',
    '',
    `console.log("Held-out ${isClassifier ? 'accuracy' : 'R²'}:", model.score(testing.x, testing.y));`,
  ];
}

function writeClustering(): string[] {
  return [
    `const { training, testing } = trainTestSplit(table.select(features), ${TRAINING_SHARE});`,
    'model.fit(training);',
    '',
    'const scaled = model.steps[0].transform(testing);',
    'const labels = model.predict(testing);',
    'console.log("Held-out silhouette:", new Set(labels).size > 1 ? silhouette(scaled, labels) : NaN);',
  ];
}

/** JSON leaves in some characters that cannot be seen, or that reorder the line in an editor. */
function literal(value: OptionValue): string {
  return JSON.stringify(value).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${(character.codePointAt(0) as number).toString(16)}}`,
  );
}
