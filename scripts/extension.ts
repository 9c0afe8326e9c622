/** Builds the VS Code extension in vscode-extension/dist, and packs it as vscode-extension/carrel.vsix. */
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build, type BuildOptions } from 'esbuild';
import { languageConfiguration } from '../language/lsp/monarch.js';
import project from '../package.json' with { type: 'json' };
import { suggestedCommand } from '../runtime/node/shell-words.js';
import manifest from '../vscode-extension/manifest.json' with { type: 'json' };
import { textMateGrammar } from '../vscode-extension/textmate.js';
import { writeNotices } from './notices.js';

const out = resolve('vscode-extension/dist');
const packagePath = resolve('vscode-extension/carrel.vsix');

const common = { bundle: true, minify: true, metafile: true, logLevel: 'warning' } satisfies BuildOptions;
const forNode = { ...common, platform: 'node', target: 'node20', format: 'cjs' } satisfies BuildOptions;

rmSync(out, { recursive: true, force: true });
const bundles = await Promise.all([
  build({ ...forNode, entryPoints: ['vscode-extension/extension.ts'], outdir: out, external: ['vscode'] }),
  build({
    ...forNode,
    stdin: { contents: "import { lspAction } from './cli/actions/lsp.ts'; lspAction();", resolveDir: '.' },
    outfile: join(out, 'server.js'),
  }),
  build({
    ...common,
    entryPoints: ['playground/embedded/embedded.tsx'],
    outdir: join(out, 'preview'),
    target: 'es2022',
    loader: { '.woff2': 'file' },
    assetNames: '[name]',
    // The preview makes no PDFs, so it never asks for these.
    external: ['pdfkit', 'fontkit'],
  }),
]);
writeNotices({ inputs: Object.assign({}, ...bundles.map(({ metafile }) => metafile.inputs)), outputs: {} }, out);

const made = {
  'package.json': { ...manifest, version: project.version },
  'language-configuration.json': languageConfiguration,
  'carrel.tmLanguage.json': textMateGrammar,
};
for (const [name, content] of Object.entries(made)) writeFileSync(join(out, name), JSON.stringify(content, null, 2));
cpSync('vscode-extension/README.md', join(out, 'README.md'));
// They have no prefix, so VS Code lists them only under Fill File with Snippet. The server offers them as you type.
cpSync('language/lsp/completion/whole-definitions.json', join(out, 'snippets.json'));
cpSync('LICENSE', join(out, 'LICENSE'));
writeFileSync(join(out, '.vscodeignore'), '');

await createVSIX({ cwd: out, packagePath, dependencies: false, allowMissingRepository: true });
console.log(`\nInstall it with: ${suggestedCommand(['code', '--install-extension', packagePath])}`);
