// ALS on ratings: recommends books from lines of `user,book,rating`. It takes a file of your own too.
// Data: a FlinkML tutorial. See samples/README.md.
import { ALS } from 'fitkit';
import { readCsv } from 'fitkit/node';

const file = process.argv[2] ?? new URL('../samples/book-ratings.csv', import.meta.url);
const ratings = await readCsv(file);

const model = new ALS().setIterations(10).setNumFactors(10);
model.fit(ratings, { parameters: { lambda: 0.9, seed: 42 } });

const show = (list) =>
  list.map(({ item, score }) => `book ${item} (${score.toFixed(2)})`).join(', ') || 'nothing new';
for (const { user, recommendations } of model.recommendAll(3)) {
  console.log(`Reader ${user}: ${show(recommendations)}`);
}
const [book] = model.items;
console.log(`A new reader who loved book ${book}: ${show(model.recommendFor([[book, 5]], 3))}`);
console.log(`Most like book ${book}: ${show(model.similarItems(book, 3))}`);
