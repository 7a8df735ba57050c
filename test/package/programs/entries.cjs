// Reports those of the named entries for which `require` and `import` give the very same exports.
/* global console, process */
async function isSame(entry) {
  const required = require(entry);
  const imported = await import(entry);
  const names = Object.keys({ ...required, ...imported }).filter((name) => name !== '__esModule');
  return names.length > 0 && names.every((name) => required[name] === imported[name]);
}

async function main() {
  const same = [];
  for (const entry of process.argv.slice(2)) if (await isSame(entry)) same.push(entry);
  console.log(JSON.stringify(same));
}

main();
