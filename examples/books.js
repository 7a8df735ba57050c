// Recommends books from lines of `user,book,rating`: node examples/books.js [file]
import { readFileSync } from 'node:fs';
import { ALS } from 'fitkit';

const file = process.argv[2] ?? new URL('../samples/book-ratings.csv', import.meta.url);
const lines = readFileSync(file, 'utf8').trim().split('\n');
const ratings = lines.map((line) => line.split(',').map(Number));

const model = new ALS().setIterations(10).setNumFactors(10);
model.fit(ratings, { parameters: { lambda: 0.9, seed: 42 } });

const describe = (list) =>
  list.map(({ item, score }) => `book ${item} (${score.toFixed(2)})`).join(', ') || 'nothing new';
for (const { user, recommendations } of model.recommendAll(3)) {
  console.log(`Reader ${user}: ${describe(recommendations)}`);
}
const [book] = model.items;
console.log(`A new reader who loved book ${book}: ${describe(model.recommendFor([[book, 5]], 3))}`);
console.log(`Most like book ${book}: ${describe(model.similarItems(book, 3))}`);
