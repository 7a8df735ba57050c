// Learns y = 2a - 3b + 5 from a file of several pieces, in memory and from a source that spills.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { MultipleLinearRegression, pipeline, StandardScaler } from 'fitkit';
import { loadModel, openCsv, readCsv, saveModel, writePredictions } from 'fitkit/node';

async function main() {
  const folder = mkdtempSync('files-');
  const rows = Array.from({ length: 3e5 }, (_, i) => [i % 101, i % 37]);
  const text = `a,b,y\n${rows.map(([a, b]) => `${a},${b},${2 * a - 3 * b + 5}\n`).join('')}`;
  writeFileSync(`${folder}/data.csv`, text);
  writeFileSync(`${folder}/quoted.csv.gz`, gzipSync('name,n\n"a ""b""\nc",1\n'));

  const table = await readCsv(`${folder}/data.csv`);
  const { x, y } = table.toDataset({ label: 'y' });
  const model = pipeline(new StandardScaler(), new MultipleLinearRegression()).fit(x, y);
  const source = openCsv(`${folder}/d*.csv`, { label: 'y', memoryBudget: 0 });
  const streamed = await model.clone().fitAsync(source);

  await saveModel(model, `${folder}/model.json`);
  const loaded = await loadModel(`${folder}/model.json`);
  await writePredictions(loaded, source, `${folder}/predictions.csv`);

  return {
    rows: table.rows,
    quoted: (await readCsv(`${folder}/quoted.csv.gz`)).toRecords(),
    prediction: loaded.predictOne([10, 1]).toFixed(6),
    isSourceSame: JSON.stringify(streamed) === JSON.stringify(model),
    isLoadedSame: JSON.stringify(loaded) === JSON.stringify(model),
    lines: readFileSync(`${folder}/predictions.csv`, 'utf8').trim().split('\n').length,
    absent: await loadModel(`${folder}/absent.json`).catch((error) => error.code),
  };
}

main().then((report) => console.log(JSON.stringify(report)));
