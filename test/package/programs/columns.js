// Reads a column of each file of `tables/`. Each format and codec loads a package when it is first met.
import { readdirSync } from 'node:fs';
import { readArrow, readParquet } from 'fitkit/node';

async function readShares(name) {
  const read = name.endsWith('.arrow') ? readArrow : readParquet;
  return [name, (await read(`tables/${name}`, { columns: ['share'] })).column('share')];
}

Promise.all(readdirSync('tables').map(readShares)).then((shares) => {
  console.log(JSON.stringify(Object.fromEntries(shares)));
});
