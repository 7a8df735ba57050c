// A Poisson model: the goals of a football team, by its attack, the other's defence and the ground.
// Data: OpenFootball (public domain), by way of vega-datasets.
import { readFile } from 'node:fs/promises';
import { GeneralizedLinearModel, pipeline, TableVectorizer } from 'fitkit';

const file = new URL('../node_modules/vega-datasets/data/football.json', import.meta.url);
const matches = JSON.parse(await readFile(file, 'utf8')).filter(
  ({ division, home_score }) => division === 'English Premier League' && home_score !== null,
);
const x = matches.flatMap(({ home_team, away_team }) => [
  { home: true, team: home_team, opponent: away_team },
  { home: false, team: away_team, opponent: home_team },
]);
const goals = matches.flatMap(({ home_score, away_score }) => [home_score, away_score]);

const model = pipeline(new TableVectorizer(), new GeneralizedLinearModel({ family: 'poisson' }));
const [, poisson] = model.fit(x, goals).steps;

// The link is a logarithm, so a weight stands for a factor.
const { coefficients } = poisson.summary({ names: model.featureNames() });
const { estimate, interval } = coefficients.find(({ name }) => name === 'home');
const [factor, low, high] = [estimate, ...interval].map((weight) => Math.exp(weight).toFixed(3));
console.log(`From ${matches.length} matches of the Premier League`);
console.log(`Playing at home multiplies goals by ${factor}, between ${low} and ${high}`);

const [hosts, guests] = model.predict([
  { home: true, team: 'Arsenal', opponent: 'Everton' },
  { home: false, team: 'Everton', opponent: 'Arsenal' },
]);
console.log(
  `Expected goals of Arsenal against Everton: ${hosts.toFixed(3)} to ${guests.toFixed(3)}`,
);
