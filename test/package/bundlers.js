// Bundles a program of a user's project, with no configuration. A warning fails the test.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { ROOT } from '../support/processes.js';

const VITE = join(ROOT, 'node_modules/vite/bin/vite.js');

function esbuild(project, name, options) {
  const { warnings, outputFiles } = buildSync({
    absWorkingDir: project.folder,
    entryPoints: [`${name}.js`],
    bundle: true,
    write: false,
    logLevel: 'silent',
    ...options,
  });
  expect(warnings.map(({ text }) => text)).to.deep.equal([]);
  return outputFiles[0].text;
}

/** At this level Vite prints only warnings and errors. */
function vite(project, ...words) {
  expect(project.node(VITE, 'build', ...words, '--logLevel', 'warn')).to.equal('');
}

/** Each gives the text of a script for a page. */
export const FOR_BROWSERS = {
  esbuild: (project, name) => esbuild(project, name, { minify: true }),
  Vite(project, name) {
    project.write('index.html', `<script type="module" src="/${name}.js"></script>`);
    vite(project);
    const files = readdirSync(project.at('dist/assets'));
    expect(files).to.have.lengthOf(1);
    return readFileSync(project.at(`dist/assets/${files[0]}`), 'utf8');
  },
};

/** Each gives the path of a program. esbuild's are put in `elsewhere`, which lacks the packages. */
export const FOR_SERVERS = {
  'esbuild, as CommonJS': (project, name, elsewhere) =>
    elsewhere.write('bundle.cjs', esbuild(project, name, { platform: 'node' })),
  'esbuild, as an ES module': (project, name, elsewhere) =>
    elsewhere.write('bundle.mjs', esbuild(project, name, { platform: 'node', format: 'esm' })),
  Vite(project, name) {
    vite(project, '--ssr', `${name}.js`);
    return project.at(`dist/${name}.js`);
  },
  'Vite, with the packages inside'(project, name, elsewhere) {
    const config = project.write(
      'inside.config.js',
      'export default { ssr: { noExternal: true } };',
    );
    elsewhere.write('package.json', '{ "type": "module" }');
    vite(
      project,
      '--ssr',
      `${name}.js`,
      '--config',
      config,
      '--outDir',
      elsewhere.at('dist'),
      '--emptyOutDir',
    );
    return elsewhere.at(`dist/${name}.js`);
  },
};
