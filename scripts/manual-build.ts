/** The manual as web pages. It goes beside the playground, which can then link to it with no network. */
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { Marked, type Tokens } from 'marked';

const firstPage = 'README.md';

const styles = `:root { color-scheme: light dark; font: 16px/1.6 system-ui, sans-serif; }
body { max-width: 56rem; padding: 1rem 1rem 4rem; margin: auto; }
a { color: light-dark(#14695a, #5fcbb0); }
img { max-width: 100%; }
code { font-size: 0.875em; }
pre { padding: 0.75rem 1rem; overflow-x: auto; background: #8882; border-radius: 6px; }
table { display: block; overflow-x: auto; border-collapse: collapse; }
th, td { padding: 0.3rem 0.75rem; text-align: left; vertical-align: top; border-bottom: 1px solid #8886; }`;

/** As GitHub makes it, since the manual's own links are written for that. */
function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

function asPage(path: string): string {
  return path.replace(/\.md$/, '.html');
}

/** Gives the page, and the project's files that it links to. */
function pageOf(path: string): { html: string; linked: string[] } {
  const linked: string[] = [];
  function relink(token: Tokens.Link | Tokens.Image): void {
    const [target, anchor] = token.href.split('#');
    if (target === '' || /^\w+:/.test(target)) return;
    const named = posix.join(posix.dirname(path), target);
    const file = existsSync(named) && statSync(named).isDirectory() ? posix.join(named, firstPage) : named;
    linked.push(file);
    token.href = asPage(posix.relative(posix.dirname(path), file)) + (anchor ? `#${anchor}` : '');
  }
  const marked = new Marked({
    walkTokens: (token): void =>
      void ((token.type === 'link' || token.type === 'image') && relink(token as Tokens.Link)),
    renderer: {
      heading({ depth, text, tokens }): string {
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
    },
  });
  const body = marked.parse(readFileSync(path, 'utf8'), { async: false });
  const title = /<h1[^>]*>(.*?)<\/h1>/.exec(body)?.[1].replace(/<[^>]*>/g, '') ?? path;
  const home = asPage(posix.relative(posix.dirname(path), firstPage));
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${styles}</style>
<nav><a href="${home}">Carrel’s manual</a></nav>
<main>
${body}</main>
</html>
`;
  return { html, linked };
}

/** Writes the README, and whatever can be reached from it. */
export function buildManual(folder: string): void {
  const reached = new Set([firstPage]);
  for (const path of reached) {
    if (!existsSync(path)) continue;
    const target = join(folder, asPage(path));
    mkdirSync(dirname(target), { recursive: true });
    if (!path.endsWith('.md')) {
      cpSync(path, target);
      continue;
    }
    const { html, linked } = pageOf(path);
    writeFileSync(target, html);
    for (const file of linked) reached.add(file);
  }
}
