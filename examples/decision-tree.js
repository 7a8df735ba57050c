// A decision tree: a field guide to three species of penguin, in four rules.
// Data: Palmer Station Antarctica LTER, collected by Kristen Gorman (CC0). See samples/README.md.
import { crossValidate, DecisionTreeClassifier, kFoldSplit } from 'fitkit';
import { readCsv } from 'fitkit/node';

const penguins = await readCsv(new URL('../samples/penguins.csv', import.meta.url));
const features = ['beak_length', 'beak_depth', 'flipper_length', 'body_mass'];
// Two birds were not measured. A tree takes their gaps as they are.
const data = penguins.toDataset({ label: 'species', features });

const tree = new DecisionTreeClassifier({ maxDepth: 2 }).fit(data.x, data.y);
console.log(tree.rules());

const { mean } = crossValidate(tree, kFoldSplit(data, 10, { stratify: true }));
console.log(`\nAccuracy on these birds: ${tree.score(data.x, data.y).toFixed(3)}`);
console.log(`Accuracy over 10 folds: ${mean.toFixed(3)}`);
