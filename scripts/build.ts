/** Bundles the command and the two public entry points into dist/, or into the folder that is named. */
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { bundledFonts } from '../runtime/node/fonts.js';
import { coreInOneChunk } from './core-chunk.js';
import { writeNotices } from './notices.js';
import { buildServedPage } from './served-page.js';

const out = resolve(process.argv[2] ?? 'dist');
const publicEntries = { index: 'cli/index.ts', runtime: 'runtime/node/index.ts' };

/** Tables that were cached by another compiler must not be used. */
function compilerHash(): string {
  const hash = createHash('sha256').update(readFileSync('package.json')).update(readFileSync('runtime/limits.ts'));
  for (const folder of ['language', 'runtime/tables', 'runtime/values']) {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
      if (statSync(join(folder, name)).isFile()) hash.update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest('hex');
}

/** Writes the declarations of one file, and of those that they mention, and so no more than the public API needs. */
function declare(fileName: string, done: Set<string>): void {
  if (done.has(fileName)) return;
  done.add(fileName);
  const { outputText } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), { fileName });
  const target = join(out, 'types', fileName.replace(/\.ts$/, '.d.ts'));
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, outputText);
  for (const imported of ts.preProcessFile(outputText).importedFiles) {
    declare(relative('.', resolve(dirname(fileName), imported.fileName.replace(/\.js$/, '.ts'))), done);
  }
}

rmSync(out, { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    carrel: 'cli/main.ts',
    'library-thread': 'server/library/main.ts',
    'backup-thread': 'server/backups/main.ts',
    ...publicEntries,
  },
  outdir: out,
  bundle: true,
  splitting: true,
  plugins: [coreInOneChunk('cli/actions/run.js')],
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['fs-native-extensions', 'pg-native'],
  // This reads its table from a file beside itself, which a bundle has not; the browser's version carries the table.
  alias: { '#binary-trie': './node_modules/unicode-properties/binaryTrie.browser.js' },
  define: { COMPILER_HASH: JSON.stringify(compilerHash()) },
  // The CommonJS libraries in the bundle still call `require`.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});

const command = join(out, 'carrel.js');
writeFileSync(command, `#!/usr/bin/env node\n${readFileSync(command, 'utf8')}`);
chmodSync(command, 0o755);

const declared = new Set<string>();
for (const entry of Object.values(publicEntries)) declare(entry, declared);
for (const [name, source] of Object.entries(bundledFonts))
  cpSync(join('node_modules', source), join(out, 'fonts', name));
const served = await buildServedPage(join(out, 'served'));
writeNotices({ ...metafile, inputs: { ...metafile.inputs, ...served.inputs } }, out);
