import type { Element } from '../../exchange/tagged/elements.js';
import { allCards } from './cards.js';
import { CodeTrees } from './code-trees.js';
import { DeckError } from './completion.js';
import type { JobStep } from './step.js';

/** Gives a code that has no translation as it is. */
export type CodeTranslator = (element: Element, code: string) => string;

/** From SYSCODE or, where there is none, from the definition's own codes. */
export async function decoderFor(step: JobStep): Promise<CodeTranslator> {
  const set = step.sets.codeFile();
  const trees = set && new CodeTrees(await allCards(set));
  const fault = trees?.faults.find(({ completion }) => completion > 4);
  if (fault) throw new DeckError(`this is no file that CODEIN wrote: ${fault.reason}`, set?.place(fault.card));
  const unknown = new Set<string>();
  return ({ first, field }, code) => {
    if (code === '') return code;
    const meaning = trees ? trees.decode(first, code) : field.codes?.get(code);
    const name = `#${first} ${code}`;
    if (meaning === undefined && !unknown.has(name)) {
      unknown.add(name);
      step.report(0, `${name} has no translation in ${set?.name ?? 'the definition'}, so it is printed as it is`);
    }
    return meaning ?? code;
  };
}
