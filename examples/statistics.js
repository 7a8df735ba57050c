// Statistics: a first look at a table, three tests, and a correlation that turns round within a species.
// Data: Palmer Station Antarctica LTER, collected by Kristen Gorman (CC0). See samples/README.md.
import { chiSquaredTest, correlation, describe, kolmogorovSmirnovTest, tTest } from 'fitkit';
import { readCsv } from 'fitkit/node';

const penguins = await readCsv(new URL('../samples/penguins.csv', import.meta.url));
console.log(describe(penguins));

const measured = penguins.filter(({ body_mass }) => body_mass !== null);
const [adelie, chinstrap, gentoo] = ['Adelie', 'Chinstrap', 'Gentoo'].map((name) =>
  measured.filter(({ species }) => species === name),
);
const report = (question, { statistic, pValue }) =>
  console.log(`${question} ${statistic.toFixed(3)}, p = ${pValue.toPrecision(3)}`);

console.log('\nAdelie against Chinstrap');
report('Mean mass: t =', tTest(adelie.column('body_mass'), chinstrap.column('body_mass')));
report(
  'Flippers: D =',
  kolmogorovSmirnovTest(adelie.column('flipper_length'), chinstrap.column('flipper_length')),
);
const bySex = (birds) =>
  ['female', 'male'].map((name) => birds.filter(({ sex }) => sex === name).rows);
report('\nSex by species: χ² =', chiSquaredTest([adelie, chinstrap, gentoo].map(bySex)));

const beaks = (birds) =>
  correlation(birds.select(['beak_length', 'beak_depth']))
    .get(0, 1)
    .toFixed(3);
console.log(
  `Length and depth of the beak: r = ${beaks(measured)} in all, but ${beaks(gentoo)} in Gentoo`,
);
