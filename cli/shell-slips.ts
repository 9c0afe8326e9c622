/** What cmd and PowerShell do to arguments that were written for sh, and how that is undone or explained. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { stringText } from '../runtime/tables/source-text.js';
import { isClutter } from './file-names.js';

/** cmd passes single quotes on as part of the argument. */
export function withoutSingleQuotes(argument: string): string {
  return /^'([^']+)'$/.exec(argument)?.[1] ?? argument;
}

/** The names in a flag's list. PowerShell reads `Search,Book` as an array, and passes it on as "Search Book". */
export function listedNames(argument: string): string[] {
  return argument
    .normalize('NFC')
    .split(/[\s,']+/)
    .filter((name) => name !== '');
}

/**
 * A condition may have its text in single quotes, as in `author = 'O''Brien'`, since no way of nesting double quotes
 * works in every shell. Gives it as the language spells it.
 */
export function withDoubleQuotedText(condition: string): string {
  const quotedText = /"(?:\\.|[^"\\])*"|'((?:''|[^'])*)'/g;
  return withoutSingleQuotes(condition).replace(quotedText, (whole, text: string | undefined) =>
    text === undefined ? whole : stringText(text.replaceAll("''", "'")),
  );
}

/** Windows shells leave `*.carrel` for the program to expand. A pattern that matches nothing is kept, as in sh. */
export function withWildcardsExpanded(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const matches = /[*?]/.test(basename(path)) && !existsSync(path) ? filesMatching(path) : [];
    return matches.length > 0 ? matches : [path];
  });
}

function filesMatching(path: string): string[] {
  const folder = dirname(path);
  const escaped = basename(path).replace(/[.+^${}()|[\]\\]/g, '\\$&');
  const pattern = new RegExp(`^${escaped.replaceAll('*', '.*').replaceAll('?', '.')}$`, 'iu');
  try {
    const names = readdirSync(folder).filter((name) => pattern.test(name) && !isClutter(name));
    return names.sort().map((name) => join(folder, name));
  } catch {
    // The pattern is then read as a file's name, and the reader says what is wrong.
    return [];
  }
}

/** What to add when a command has failed, if its arguments show that a shell misread their quotes. */
export function quotingAdvice(args: readonly string[]): string | undefined {
  if (args.some((argument) => /^'[^']*'?$/.test(argument)))
    return 'A single quote reached Carrel as part of an argument. In cmd, quote with double quotes.';
  if (args.some((argument) => /^[^"]+"( -[^"]*)?$/.test(argument)))
    return 'A double quote reached Carrel as part of an argument. On Windows, leave out the \\ before a closing quote.';
  return undefined;
}
