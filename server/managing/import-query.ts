import { quoted } from '../../runtime/values/value.js';
import { readingChoices, type ImportChoices } from '../../runtime/views/managing.js';
import { Rejection } from '../replies.js';

const switches = ['replace', 'skipBad', 'preview'] as const;
const parameters: readonly string[] = ['name', ...switches, ...readingChoices];

/** A slip is refused, since an import that was meant as a preview would otherwise be stored. */
export function importChoicesIn(query: Readonly<Record<string, string>>): ImportChoices {
  const stray = Object.keys(query).find((name) => !parameters.includes(name));
  if (stray !== undefined)
    throw new Rejection('invalid', `${quoted(stray)} is no parameter here. They are: ${parameters.join(', ')}`);
  const [replace, skipBad, preview] = switches.map((name) => {
    const { [name]: given = 'false' } = query;
    if (given !== 'true' && given !== 'false') throw new Rejection('invalid', `${name} must be true or false`);
    return given === 'true';
  });
  const reading = Object.fromEntries(readingChoices.map((name) => [name, query[name] || undefined]));
  return { name: query.name ?? 'input', replace, skipBad, preview, reading };
}
