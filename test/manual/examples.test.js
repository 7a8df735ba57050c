// Every program of examples/, against the figures that figures.py gets from scikit-learn and others.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { ROOT, runNode } from '../support/processes.js';
import { createProject } from './project.js';

const FIGURES = JSON.parse(readFileSync(new URL('figures.json', import.meta.url), 'utf8'));
const FOLDER = join(ROOT, 'examples');

/** The Spark suite runs this one, which needs a cluster. */
const ON_SPARK = 'spark.js';

/** How far a cross-validated score may lie from a peer's, which has other folds. */
const OTHER_FOLDS = 0.02;

/** What an example printed. `after(words)` is the rest of the line that first has those words. */
function readOutput(text) {
  function after(words) {
    expect(text).to.include(words);
    return text.slice(text.indexOf(words) + words.length).split('\n')[0];
  }
  const digitsAfter = (words) => after(words).match(/-?\d+(\.\d+)?/g) ?? [];
  return {
    text,
    after,
    number: (words) => Number(digitsAfter(words)[0]),
    /** The numbers after some words start with these, to the last digit that is printed. */
    shows(words, ...expected) {
      const printed = digitsAfter(words);
      expected.flat().forEach((value, i) => {
        const decimals = printed[i]?.split('.')[1]?.length ?? 0;
        expect(Number(printed[i]), words).to.be.closeTo(value, 0.501 * 10 ** -decimals);
      });
    },
  };
}

const CHECKS = {
  'postal-codes'({ number }, { cost }) {
    expect(number('Cost, in scaled units')).to.be.closeTo(cost, 0.001 * cost);
  },
  books({ after }, { unread }) {
    unread.forEach((books, i) => {
      const offered = after(`Reader ${i + 1}:`).match(/(?<=book )\d+/g) ?? [];
      expect(offered.map(Number)).to.have.members(books);
    });
  },
  routes({ number }, { popularity }) {
    expect(number('hidden routes')).to.be.above(popularity + 0.05);
  },
  svm({ number }, { accuracy }) {
    expect(number('over 10 folds')).to.be.closeTo(accuracy, OTHER_FOLDS);
  },
  'least-squares'({ shows }, { flipper, mass }) {
    shows('flipper_length', flipper);
    shows('210 mm', mass);
  },
  penalties({ shows }, { weights }) {
    ['Ridge', 'Lasso', 'Elastic net'].forEach((name, i) => shows(name, weights[i]));
  },
  'logistic-regression'({ number, shows }, { area, percents }) {
    expect(number('ROC curve')).to.be.closeTo(area, OTHER_FOLDS);
    ['Small', 'Medium', 'Large'].forEach((size, i) => shows(size, percents[i]));
  },
  'generalized-linear-model'({ shows }, { factor, goals }) {
    shows('multiplies goals by', factor);
    shows('Everton', goals);
  },
  optimizers({ number, shows }, { loss }) {
    shows('Gradient descent', loss);
    shows('L-BFGS', loss);
    expect(number('Batches of 32')).to.be.closeTo(loss, 0.001);
  },
  'nearest-neighbors'({ text, shows }, { percent, nearest }) {
    shows('right state', percent);
    expect(text.match(/(?<=^ {2}).*(?=, )/gm)).to.deep.equal(nearest);
  },
  'quad-tree'({ shows }, { most, alone }) {
    shows('Most crowded', most);
    shows('no other in reach', alone);
  },
  outliers({ shows }, { top }) {
    for (const [country, score] of Object.entries(top)) shows(country, score);
  },
  'decision-tree'({ shows }, { firstThreshold, accuracy }) {
    shows('if flipper_length <=', firstThreshold);
    shows('on these birds', accuracy);
  },
  'random-forest'({ number }, { r2, yearImportance }) {
    expect(number('Out-of-bag')).to.be.closeTo(r2, 0.01);
    expect(number('Year')).to.be.closeTo(yearImportance, 0.01);
  },
  pca({ shows }, { axes, percents }) {
    axes.forEach((axis, i) => shows(`Axis ${i + 1}`, axis, percents[i]));
  },
  'truncated-svd'({ shows }, { words, percent }) {
    shows('descriptions in', words);
    shows('by 50 axes', percent);
  },
  topics({ number, shows }, { words, perplexity }) {
    shows(', over', words);
    expect(number('Perplexity')).to.be.within(1, perplexity);
  },
  text({ number }, { areas }) {
    expect(number('TF-IDF')).to.be.closeTo(areas[0], OTHER_FOLDS);
    expect(number('Hashed')).to.be.closeTo(areas[1], OTHER_FOLDS);
  },
  'polynomial-features'({ shows }, { errors }) {
    errors.forEach(([before, since], i) => shows(`Degree ${i + 1}`, before, 2000, since));
  },
  tables({ number, shows }, { rows, r2ByPhase }) {
    shows('known for', rows);
    expect(number('held-out rows')).to.be.above(r2ByPhase);
  },
  search({ text }, { errorOfPlane }) {
    const errors = text.match(/(?<=by )[\d.]+/g).map(Number);
    expect(errors).to.have.length(4);
    expect(Math.max(...errors)).to.be.below(errorOfPlane);
  },
  statistics({ shows }, { tests, correlations }) {
    ['Mean mass', 'Flippers', 'Sex by species'].forEach((words, i) => shows(words, tests[i]));
    shows('of the beak', correlations);
  },
  streams({ shows }, { lastError, weights }) {
    shows('Quarter 16', lastError);
    shows('the wind', weights);
  },
  'large-files'({ shows }, { rows, minutes }) {
    shows('Fitted on', rows);
    ['07:00', '13:00', '19:00'].forEach((time, i) => shows(time, minutes[i]));
  },
  formulas({ number, shows }, { slopes }) {
    shows('(p - y)^2', slopes[0]);
    shows('(p - y)))', slopes[1]);
    expect(number('with a square')).to.be.above(0.9999);
  },
  plots({ text }) {
    const paths = text.trim().split('\n');
    const plots = new Map(paths.map((path) => [basename(path), readFileSync(path, 'utf8')]));
    expect(plots.size).to.equal(8);
    for (const svg of plots.values()) expect(svg.trim()).to.match(/^<svg.*<\/svg>$/s);
    // All but two of the 344 birds were measured.
    expect(plots.get('clusters.svg').match(/<circle/g)).to.have.length.of.at.least(342);
    expect(plots.get('confusions.svg')).to.include('>Chinstrap<');
    expect(plots.get('importances.svg')).to.include('>flipper_length<');
  },
};

describe('the example', () => {
  const index = readFileSync(join(FOLDER, 'README.md'), 'utf8');
  const files = readdirSync(FOLDER).filter((name) => name.endsWith('.js'));

  it('index lists every program', () => {
    for (const file of files) expect(index).to.include(`](${file})`);
  });

  for (const file of files.filter((name) => name !== ON_SPARK)) {
    it(`examples/${file} prints the right figures`, () => {
      const name = basename(file, '.js');
      expect(CHECKS, 'the checks of this file').to.have.property(name);
      const cwd = createProject();
      const env = { ...process.env, TMPDIR: cwd };
      const { status, stdout, stderr } = runNode([join(FOLDER, file)], { cwd, env });
      expect({ status, stderr }).to.deep.equal({ status: 0, stderr: '' });
      CHECKS[name](readOutput(stdout), FIGURES[name]);
    });
  }
});
