/** Formats the text of a definition. */
import { toDiagnostic, withoutByteOrderMark, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Definition } from '../generated/ast.js';
import { carrelServices } from '../module.js';
import { replacementsFor } from './layout.js';

/** Gives no text where there is a syntax mistake. Other mistakes are no obstacle. */
export function formatDefinition(text: string): { text?: string; diagnostics: Diagnostic[] } {
  const source = withoutByteOrderMark(text);
  const { value, problems } = carrelServices().parser.LangiumParser.parse<Definition>(source);
  if (problems.length > 0) return { diagnostics: problems.map(toDiagnostic) };
  const pieces: string[] = [];
  let done = 0;
  for (const replacement of replacementsFor(value)) {
    pieces.push(source.slice(done, replacement.start), replacement.text);
    done = replacement.end;
  }
  return { text: pieces.join('') + source.slice(done), diagnostics: [] };
}
