// Reports, for each entry that is named, whether `require` and `import` give the very same exports.
async function compare(entry) {
  const required = require(entry);
  const imported = await import(entry);
  const names = Object.keys(imported);
  const isSame = names.every((name) => required[name] === imported[name]);
  const extra = Object.keys(required).filter((name) => name !== '__esModule' && !(name in imported));
  return names.length > 0 && isSame && extra.length === 0;
}

async function main() {
  const report = {};
  for (const entry of process.argv.slice(2)) report[entry] = await compare(entry);
  console.log(JSON.stringify(report));
}

main();
