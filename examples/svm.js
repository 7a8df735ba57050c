// SVM: tells a penguin's sex from its species and its measurements.
// Data: Palmer Station Antarctica LTER, collected by Kristen Gorman (CC0). See samples/README.md.
import { classificationReport, crossValidate, kFoldSplit, trainTestSplit } from 'fitkit';
import { pipeline, StandardScaler, SVM, TableVectorizer } from 'fitkit';
import { readCsv } from 'fitkit/node';

const penguins = await readCsv(new URL('../samples/penguins.csv', import.meta.url));
const data = penguins.filter(({ sex }) => sex !== null).toDataset({ label: 'sex' });

const model = pipeline(new TableVectorizer(), new StandardScaler(), new SVM());
const { mean, std } = crossValidate(model, kFoldSplit(data, 10, { stratify: true }));
console.log(`Accuracy over 10 folds: ${mean.toFixed(3)} ± ${std.toFixed(3)}`);

const { training, testing } = trainTestSplit(data, 0.75, { stratify: true });
model.fit(training.x, training.y);
const svm = model.steps[2];
console.log(`Duality gap after ${svm.iterationsRun} rounds: ${svm.dualityGap.toFixed(4)}\n`);
console.log(classificationReport(testing.y, model.predict(testing.x)));
