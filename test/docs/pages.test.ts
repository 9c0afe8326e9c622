import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { succeed } from '../support/command.js';
import { pages } from './commands.js';

function anchorsOf(page: string): string[] {
  const headings = readFileSync(page, 'utf8').match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(pages)('the links of %s lead somewhere', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('every command is in the reference', () => {
  const reference = readFileSync('docs/commands.md', 'utf8');
  const commands = succeed(['--help']).match(/(?<=^ {2})[a-z]+/gm)!;
  expect(commands.filter((name) => !new RegExp(`\`${name}\\b`).test(reference))).toEqual(['help']);
});
