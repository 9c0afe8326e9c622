/** Definition, references and highlights. */
import { DocumentHighlightKind, type DocumentHighlight, type Position, type Range } from 'vscode-languageserver';
import type { Draft } from './draft.js';
import { nameRange, occurrenceAt, occurrencesOf, type Occurrence } from './occurrences.js';

/** A shorthand has two: its value's, and that of the field that it is given to. */
export function definitionsAt(draft: Draft, position: Position): Range[] {
  const found = occurrenceAt(draft, position);
  const targets = new Set(found && [found.target, found.implied ?? found.target]);
  return [...targets].flatMap((target) => nameRange(target) ?? []);
}

export function referencesAt(draft: Draft, position: Position): Occurrence[] {
  const found = occurrenceAt(draft, position);
  return found ? occurrencesOf(draft, new Set([found.target])) : [];
}

export function highlightsAt(draft: Draft, position: Position): DocumentHighlight[] {
  return referencesAt(draft, position).map(({ leaf, declares }) => ({
    range: leaf.range,
    kind: declares ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}
