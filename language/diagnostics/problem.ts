/** A diagnostic as the compiler and the editor see it. */
import type { CstNode } from 'langium';
import { catalogue, warnings, type Code, type Details } from './catalogue.js';

/** Lines and characters count from 0, as in the language server protocol. */
export type Range = CstNode['range'];

/** One edit that mends a problem. */
export interface Fix {
  readonly title: string;
  readonly range: Range;
  readonly text: string;
}

export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly code: Code;
  readonly message: string;
  readonly range: Range;
  fix?: Fix;
}

/** Beyond this many, more messages help nobody. */
export const mostProblems = 200;

export const startOfText: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

export function problem<C extends Code>(code: C, range: Range, ...details: Details<C>): Problem {
  const word = catalogue[code] as (...details: unknown[]) => string;
  return { severity: warnings.has(code) ? 'warning' : 'error', code, message: word(...details), range };
}

/** Offers `text`, if there is any, in place of what the problem marks. */
export function replacing(found: Problem, text: string | undefined): Problem {
  if (text !== undefined) found.fix = { title: `Change to ${text}`, range: found.range, text };
  return found;
}

export function byPlace(a: { range: Range }, b: { range: Range }): number {
  return a.range.start.line - b.range.start.line || a.range.start.character - b.range.start.character;
}
