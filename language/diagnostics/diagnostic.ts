/** A diagnostic as callers and the command line see it. */
import type { TextSpan } from '../../runtime/scenarios/scenario.js';
import type { Problem } from './problem.js';

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  /** Lines and columns count from 1. `endColumn` is just past the last character marked. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export function toDiagnostic({ severity, code, message, range: { start, end } }: Problem): Diagnostic {
  return {
    severity,
    code,
    message,
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

/** A byte order mark takes up no column. */
export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

/** A long line is shown only this far to each side of the place. */
const reach = 80;

/** `file:line:column: error code: message`, then the source line with the place marked. */
export function formatDiagnostic(diagnostic: Diagnostic, text: string, path: string): string {
  const { severity, code, message, line, column } = diagnostic;
  return `${path}:${line}:${column}: ${severity} ${code}: ${message}${formatPlace(diagnostic, text)}`;
}

/** The source line and the marks under it, each after a line end. It is empty if the line is. */
export function formatPlace({ line, column, endLine, endColumn }: TextSpan, text: string): string {
  const source = withoutByteOrderMark(text).split(/\r\n|\r|\n/, line)[line - 1] ?? '';
  if (source.trim() === '') return '';

  const start = column - 1;
  const end = Math.min(endLine === line ? endColumn - 1 : source.length, start + reach);
  const before = printable((start > reach ? '…' : '') + source.slice(Math.max(0, start - reach), start));
  const marked = printable(source.slice(start, end));
  const after = printable(source.slice(end, end + reach) + (source.length > end + reach ? '…' : ''));
  const marker = ' '.repeat(width(before)) + '^'.repeat(Math.max(1, width(marked)));
  return `\n  ${(before + marked + after).trimEnd()}\n  ${marker}`;
}

/** Control characters would move the marker, or command the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

function width(text: string): number {
  const wide = text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu);
  return [...text.replace(/\p{M}/gu, '')].length + (wide?.length ?? 0);
}
