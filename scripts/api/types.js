// The published types, by API Extractor. The entries share most of theirs, so they have one report.
// A declaration without `export` cannot be imported, but an exported one refers to it.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { ENTRIES, ROOT } from './entries.js';

const BROWSER_PLOTS = join(ROOT, 'dist/types/plot-browser/index.d.cts');

const COMPILER_OPTIONS = { module: 'nodenext', target: 'es2022', strict: true, types: [] };

const SILENT = { logLevel: 'none' };

export function reportTypes() {
  const folder = mkdtempSync(join(tmpdir(), 'fitkit-api-'));
  try {
    const { succeeded } = Extractor.invoke(configure(folder, writeAllEntries(folder)), {
      localBuild: true,
      messageCallback: (message) => (message.handled = message.category === 'console'),
    });
    if (!succeeded) throw new Error('API Extractor has failed, for the reasons above.');
    return readFileSync(join(folder, 'types.api.md'), 'utf8');
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function writeAllEntries(folder) {
  const from = (types) => `from '${relative(folder, types).replace('.d.cts', '.cjs')}';\n`;
  const lines = [
    ...ENTRIES.map(({ types }) => `export * ${from(types)}`),
    `export type { Picture as PictureInBrowser } ${from(BROWSER_PLOTS)}`,
  ];
  writeFileSync(join(folder, 'all.d.cts'), lines.join(''));
  return join(folder, 'all.d.cts');
}

function configure(folder, entry) {
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, 'package.json'),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions: COMPILER_OPTIONS, files: [entry] } },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: 'types',
        reportFolder: folder,
        reportTempFolder: join(folder, 'new'),
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        // Comments are typedoc's to check, and there are no release tags.
        extractorMessageReporting: { default: SILENT },
        tsdocMessageReporting: { default: SILENT },
      },
    },
  });
}
