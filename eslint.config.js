import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/. Each may import only from those before it. */
const LAYERS = [
  ...['base', 'data', 'formats', 'kernels', 'engine', 'reading', 'storage'],
  ...['linalg', 'distance', 'metrics', 'optimization', 'statistics', 'estimator'],
  ...[
    'preprocessing',
    'text',
    'tables',
    'cluster',
    'linear',
    'neighbors',
    'recommendation',
    'trees',
  ],
  ...['decomposition', 'analysis', 'selection', 'registry', 'index', 'expression', 'plot'],
  ...['node', 'executor', 'spark', 'cli'],
];
const NODE_LAYERS = ['node', 'executor', 'spark', 'cli'];

function importRules(layer, position) {
  const allowed = LAYERS.slice(0, position + 1).join('|');
  const isIndex = layer === 'index';
  const patterns = [
    {
      regex: `^${isIndex ? '\\.' : '\\.\\.'}/(?!(${allowed})[/.])`,
      message: `${layer} may import only from the folders before it. See docs/architecture.md.`,
    },
    { regex: '^seedrandom$', message: 'The root module pulls in crypto. Use base/random.ts.' },
  ];
  if (!NODE_LAYERS.includes(layer)) {
    const regex = `^(node:.*|${builtinModules.join('|')})$`;
    patterns.push({ regex, message: 'This folder must run in a browser.' });
  }
  if (layer !== 'engine')
    patterns.push({ regex: '^#threads', message: 'Only the engine finds threads.' });
  if (layer !== 'plot')
    patterns.push({ regex: '^(#picture|@observablehq|linkedom)', message: 'Only plots need it.' });
  if (layer !== 'expression') patterns.push({ regex: '^mathjs', message: 'It is slow to import.' });
  return {
    files: [isIndex ? 'src/index.ts' : `src/${layer}/**/*.ts`],
    ignores: ['src/kernels/assembly/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': [
        'error',
        ...(NODE_LAYERS.includes(layer) ? [] : ['process', 'Buffer']),
      ],
    },
  };
}

export default defineConfig(
  globalIgnores(['dist', 'coverage', 'reference', 'benchmarks/.cache', 'src/kernels/compiled']),
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.mocha } },
  // The browser tests hand functions to the page.
  { files: ['test/browser/**/*.js'], languageOptions: { globals: globals.browser } },
  // AssemblyScript has a type checker of its own, and the type tests are compiled by a test.
  {
    files: ['src/kernels/assembly/**/*.ts', 'test/**/*.ts'],
    extends: [tseslint.configs.recommended],
  },
  {
    files: ['src/**/*.ts', 'playground/**/*.ts'],
    ignores: ['src/kernels/assembly/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Use a seeded stream from base/random.ts.' },
      ],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // This asks for `!` where the strict set forbids it.
      '@typescript-eslint/non-nullable-type-assertion-style': 'off',
      // A union of estimators can call only a signature that is the same in all of them.
      '@typescript-eslint/unified-signatures': 'off',
      // Loaders take the expected type as an argument, as `JSON.parse` users would with a cast.
      '@typescript-eslint/no-unnecessary-type-parameters': 'off',
    },
  },
  LAYERS.map(importRules),
);
