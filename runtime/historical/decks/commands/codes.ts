/** CODEIN and COIND. */
import { PageLayout } from '../../../printing/layout/layout.js';
import { filingKey } from '../../../sorting/filing/filing.js';
import { counted } from '../../../wording.js';
import { allCards } from '../cards.js';
import { CodeTrees } from '../code-trees.js';
import type { DataSet } from '../data-set.js';
import { decoderFor } from '../decoding.js';
import { readItems, type ItemSource } from '../item-files.js';
import { codeFileName } from '../job-cards.js';
import { pageShape } from '../printer.js';
import type { JobStep } from '../step.js';

const courseTag = 401;
const meaningColumn = 12;

/** SYSCODE is the cards themselves, once they have passed their checks. */
export async function storeCodes(step: JobStep, set: DataSet): Promise<string> {
  const cards = await allCards(set);
  const text = cards.map((card) => `${card}\n`).join('');
  step.printer.newPage();
  await step.printer.print(text);
  const { faults } = new CodeTrees(cards);
  for (const { completion, reason, card } of faults) step.report(completion, reason, set.place(card));
  if (faults.some(({ completion }) => completion > 4)) return `${codeFileName} is left as it was`;
  await step.sets.named(codeFileName).write([text]);
  return `${counted(cards.length, 'card')} written to ${codeFileName}`;
}

export async function indexCodes(step: JobStep, source: ItemSource): Promise<string> {
  const batches = readItems(source, step.rules);
  const decode = await decoderFor(step);
  const element = step.rules.at(courseTag);
  const meanings = new Map<string, string>();
  for await (const items of batches) {
    for (const { elements } of items) {
      const code = elements.get(courseTag);
      if (element && code && !meanings.has(code)) meanings.set(code, decode(element, code));
    }
  }
  if (meanings.size === 0) {
    step.report(4, `no item of ${source.set.name} has a course code (#${courseTag})`);
    return 'nothing is printed';
  }
  const key = filingKey({ rule: 'ebcdic' });
  const entries = [...meanings];
  for (const [column, title] of ['COURSES IN ORDER OF CODE', 'COURSES IN ORDER OF NAME'].entries()) {
    const layout = new PageLayout({ page: pageShape, heading: () => [[{ text: title, placement: { at: 5 } }]] });
    entries.sort((a, b) => Number(key(a[column]) > key(b[column])) - Number(key(a[column]) < key(b[column])));
    for (const [code, meaning] of entries) {
      layout.entry([
        [
          { text: code, placement: { at: 5 } },
          { text: meaning, placement: { at: meaningColumn, gap: 2 } },
        ],
      ]);
    }
    layout.end();
    await step.printer.pagesOf(layout);
  }
  return `${counted(meanings.size, 'code')} listed`;
}
