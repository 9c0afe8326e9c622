/** Which folder may import which. ESLint holds the source to this, and docs/architecture.md says what each is for. */

const mayImport = {
  runtime: [],
  language: ['runtime'],
  server: ['runtime'],
  ui: ['runtime'],
  playground: ['runtime', 'language', 'ui'],
  cli: ['runtime', 'language', 'server'],
  'vscode-extension': ['runtime', 'language'],
};

/** From the ground up. A folder may import only those that come before it. */
const orders = {
  runtime: [
    'values',
    'tables',
    'storage',
    'sorting',
    'records',
    'booking',
    'search',
    'evaluation',
    'exchange',
    'printing',
    'history',
    'transactions',
    'inference',
    'loading',
    'migration',
    'recovery',
    'library',
    'scenarios',
    'terminal',
    'views',
    'node',
    'historical',
  ],
  ui: [
    'words',
    'parts',
    'shell',
    'forms',
    'timeline',
    'history',
    'tables',
    'records',
    'counter',
    'reports',
    'finding',
    'desk',
    'served',
    'signing-in',
    'catalogue',
    'managing',
    'entrance',
  ],
  language: ['generated', 'names', 'diagnostics', 'syntax', 'format', 'compiler', 'lsp'],
};

/** Why the file `from` may not import the file `to`, or undefined if it may. Both are paths from the project's root. */
export function importFault(from, to) {
  const [fromTop, fromFolder] = from.split('/').slice(0, -1);
  const [toTop, toFolder] = to.split('/').slice(0, -1);
  if (!(fromTop in mayImport) || toTop === undefined) return undefined;
  if (toTop !== fromTop) return mayImport[fromTop].includes(toTop) ? undefined : `${fromTop}/ may not import ${toTop}/`;
  const order = orders[fromTop];
  if (!order || fromFolder === undefined || toFolder === undefined) return undefined;
  const unlisted = [fromFolder, toFolder].find((folder) => !order.includes(folder));
  if (unlisted) return `${fromTop}/${unlisted}/ has no place in the order of the folders`;
  const isAbove = order.indexOf(toFolder) > order.indexOf(fromFolder);
  return isAbove ? `${fromFolder}/ comes before ${toFolder}/, and may not import it` : undefined;
}
