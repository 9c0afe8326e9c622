/** Monaco, taught Carrel, and joined to the language server in its worker. */
import { editor, languages, lsp } from 'monaco-editor';
import { languageConfiguration, languageId, monarch } from '../../language/lsp/monarch.js';
import { neighboursChanged, type Neighbours } from '../engine/neighbours.js';
import { startWorker } from '../workers/start-worker.js';

/** Each token's colour in light, and in dark. */
const palette: Record<string, readonly [string, string]> = {
  '': ['22211e', 'e7e5e0'],
  keyword: ['8b3a8f', 'd9a0e0'],
  type: ['14695a', '5fcbb0'],
  class: ['14695a', '5fcbb0'],
  namespace: ['14695a', '5fcbb0'],
  identifier: ['22211e', 'e7e5e0'],
  variable: ['22211e', 'e7e5e0'],
  parameter: ['22211e', 'e7e5e0'],
  property: ['1f5599', '8fbcf5'],
  function: ['8a5400', 'f0bd63'],
  constant: ['a8431c', 'f5a07a'],
  enumMember: ['a8431c', 'f5a07a'],
  number: ['a8431c', 'f5a07a'],
  tag: ['6f6b62', '9da3ab'],
  string: ['4a6b12', 'b5d178'],
  comment: ['6f6b62', '8d949d'],
  operator: ['68645b', '9da3ab'],
  delimiter: ['68645b', '9da3ab'],
  'delimiter.interpolation': ['8b3a8f', 'd9a0e0'],
};

const colours: Record<string, readonly [string, string]> = {
  'editor.background': ['#ffffff', '#1c1f23'],
  'editor.foreground': ['#22211e', '#e7e5e0'],
  'editor.lineHighlightBackground': ['#f6f4ef', '#23272c'],
  'editor.lineHighlightBorder': ['#00000000', '#00000000'],
  'editor.selectionBackground': ['#c2e8db', '#24524a'],
  'editorLineNumber.foreground': ['#a39e92', '#5f6771'],
  'editorLineNumber.activeForeground': ['#22211e', '#e7e5e0'],
  'editorIndentGuide.background1': ['#efece4', '#2a2e34'],
  'editorWidget.background': ['#faf9f6', '#272b31'],
  'list.activeSelectionBackground': ['#d5ece4', '#24524a'],
  'list.activeSelectionForeground': ['#22211e', '#e7e5e0'],
  'list.activeSelectionIconForeground': ['#22211e', '#e7e5e0'],
  'list.highlightForeground': ['#14695a', '#5fcbb0'],
  'list.focusHighlightForeground': ['#14695a', '#8fe6d0'],
  'editor.rangeHighlightBackground': ['#14695a14', '#5fcbb014'],
  'widget.border': ['#b9b3a5', '#505862'],
  'scrollbarSlider.background': ['#68645b30', '#9da3ab30'],
  focusBorder: ['#14695a', '#5fcbb0'],
};

for (const [at, theme] of ['light', 'dark'].entries()) {
  editor.defineTheme(theme, {
    base: at === 0 ? 'vs' : 'vs-dark',
    inherit: true,
    rules: Object.entries(palette).map(([token, pair]) => ({ token, foreground: pair[at] })),
    colors: Object.fromEntries(Object.entries(colours).map(([name, pair]) => [name, pair[at]])),
  });
}

self.MonacoEnvironment = { getWorker: () => startWorker('editor') };
languages.register({ id: languageId });
languages.setMonarchTokensProvider(languageId, monarch);
languages.setLanguageConfiguration(languageId, languageConfiguration);

const server = startWorker('language').then((worker) => {
  new lsp.MonacoLspClient(lsp.createTransportToWorker(worker));
  return worker;
});

export async function tellOfNeighbours(neighbours: Neighbours): Promise<void> {
  (await server).postMessage({ jsonrpc: '2.0', method: neighboursChanged, params: neighbours });
}
