/**
 * Printing from the browser. What is to be printed is put in a holder of its own, which is all that the printer sees.
 * The page's policy forbids inline styles, so a report's are moved into style sheets and properties, which it allows.
 */

interface Sheets {
  readonly nodes: readonly Node[];
  readonly styles: string;
}

function styleSheet(text: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  return sheet;
}

/** Takes a report's HTML as the runtime writes it: every `<` in its values is escaped, and `style` comes first in a tag. */
function sheetsOf(html: string): Sheets {
  const styleElement = /<style>([^<]*)<\/style>/g;
  const styles = [...html.matchAll(styleElement)].map(([, rules]) => rules).join('\n');
  const markup = html.replace(styleElement, '').replace(/<(\w+) style=/g, '<$1 data-style=');
  const { body } = new DOMParser().parseFromString(markup, 'text/html');
  for (const element of body.querySelectorAll<HTMLElement>('[data-style]'))
    element.style.cssText = element.dataset.style ?? '';
  return { nodes: [...body.children], styles };
}

function fill(holder: HTMLElement, { nodes, styles }: Sheets): ShadowRoot {
  const root = holder.shadowRoot ?? holder.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [styleSheet(styles)];
  root.replaceChildren();
  for (const node of nodes) root.append(node);
  return root;
}

/** Shows a report's sheets inside `holder`, out of reach of the page's own styles. Gives their width in pixels. */
export function showSheets(holder: HTMLElement, html: string): number {
  const sheet = fill(holder, sheetsOf(html)).querySelector('section');
  return sheet ? parseFloat(getComputedStyle(sheet).width) : 0;
}

let clearLast: (() => void) | undefined;

function print(sheets: Sheets): void {
  clearLast?.();
  const holder = document.createElement('div');
  holder.className = 'for-printer';
  fill(holder, sheets);
  // The size of the paper can be set only for the whole document.
  const paper = styleSheet(sheets.styles.match(/@page[^}]*}/g)?.join('\n') ?? '');
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, paper];
  document.body.append(holder);
  clearLast = (): void => {
    holder.remove();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== paper);
  };
  addEventListener('afterprint', clearLast, { once: true });
  window.print();
}

function elementOf(tag: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, dir: 'auto' });
}

export function printReport(html: string): void {
  print(sheetsOf(html));
}

/** Prints fixed-width text, with a new sheet at each form feed. It is set small enough for its longest line to fit. */
export function printText(text: string): void {
  const columns = text.split(/[\n\f]/).reduce((most, line) => Math.max(most, line.length), 1);
  const styles = `:host { container-type: inline-size; }
    pre { margin: 0; font: min(10pt, ${100 / 0.62 / columns}cqi)/1.2 "DejaVu Sans Mono", Menlo, Consolas, monospace; }
    pre + pre { break-before: page; }`;
  const pages = text.split('\f').filter((page) => page.trim() !== '');
  print({ nodes: pages.map((page) => elementOf('pre', page)), styles });
}

/** A slip wraps to any paper, from a till roll to A4. */
export function printSlip(heading: string, about: readonly string[], lines: readonly string[]): void {
  const styles = `@page { margin: 4mm; }
    :host { max-width: 100mm; font: 10.5pt/1.35 system-ui, sans-serif; overflow-wrap: anywhere; }
    h1, h2 { margin: 0; font: inherit; }
    h1 { font-size: 13pt; font-weight: 700; }
    p { margin: 2mm 0 0; padding-top: 2mm; border-top: 0.2mm solid; white-space: pre-line; break-inside: avoid; }`;
  const nodes = [elementOf('h1', heading), ...about.map((line) => elementOf('h2', line))];
  print({ nodes: [...nodes, ...lines.map((line) => elementOf('p', line))], styles });
}
