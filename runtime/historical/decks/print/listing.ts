/** Turns items into the entries and headings of the layout engine. */
import type { Element } from '../../../exchange/tagged/elements.js';
import { PageLayout } from '../../../printing/layout/layout.js';
import type { PlacedText, TextLine } from '../../../printing/layout/lines.js';
import { printedText } from '../../../sorting/filing/filing.js';
import { dateInPicture } from '../../../values/pictures.js';
import { columnsIn } from '../cards.js';
import type { CodeTranslator } from '../decoding.js';
import type { Items } from '../item-files.js';
import { numberTag, shortDate, textsOf, type Item } from '../items.js';
import { pageShape } from '../printer.js';
import type { JobStep } from '../step.js';
import { isDecoded, type ElementPart, type Instructions, type Text } from './instructions.js';

/** A decoded heading shows its code here, if there is room. */
const codeColumn = 95;

/** £5.26, 50P, £5.5.2 or 10.0. */
function printedPrice(standard: string): string {
  const [pounds, ...rest] = standard.split('.');
  if (pounds !== '0') return `£${standard}`;
  return rest.length === 1 ? `${Number(rest[0])}P` : rest.join('.');
}

function printed({ field }: Element, text: string): string {
  if (text === '') return text;
  if (field.type.kind === 'date') return shortDate(text);
  return field.type.kind === 'money' ? printedPrice(text) : printedText(field.descriptor.filing, text);
}

/** Of an item number, only the first character is a code. */
function codeOf(item: Item, { tag = 0 }: ElementPart): string {
  const text = item.elements.get(tag) ?? '';
  return tag === numberTag ? [...text][0] : text;
}

export class DeckListing {
  private readonly today: string;

  constructor(
    private readonly step: JobStep,
    private readonly instructions: Instructions,
    private readonly decode: CodeTranslator,
  ) {
    this.today = dateInPicture(step.today, 'D/M/YY');
  }

  /** Gives the number of items printed. */
  async print(batches: Items): Promise<number> {
    const { group, selection, space } = this.instructions;
    const layout = new PageLayout({ page: pageShape, spacing: space });
    let heading: string | undefined;
    let count = 0;
    for await (const items of batches) {
      for (const item of selection ? items.filter(selection) : items) {
        count++;
        const value = group && this.composed(item, group.text, (_, code) => code);
        if (group && value !== heading) {
          if (heading !== undefined) layout.closeGroup();
          layout.openGroup([this.groupHeading(item, group.text, group.at)], group.newPage);
          heading = value;
        }
        layout.entry(this.lines(item));
      }
      await this.step.printer.pagesOf(layout);
    }
    layout.end();
    await this.step.printer.pagesOf(layout);
    return count;
  }

  private composed(item: Item, text: Text, decode = this.decode): string {
    const pieces = text.map((part) => {
      if (typeof part === 'string') return part;
      if ('today' in part) return this.today;
      const { element, tag, decoded } = part;
      const { type, descriptor } = element.field;
      if (decoded) return decode(element, codeOf(item, part));
      if (tag === undefined) {
        const texts = textsOf(item, element).map((each) => printed(element, each) || '...');
        return texts.join(type.kind === 'code' ? ',' : ', ');
      }
      // A missing code is as wide as any other, so that what follows it stays in line.
      return printed(element, item.elements.get(tag) ?? '').padEnd(type.kind === 'code' ? descriptor.length : 0);
    });
    return pieces.join('').trimEnd();
  }

  /** One line, which loses whatever lies beyond the page. */
  private groupHeading(item: Item, text: Text, at: number): TextLine {
    const words = [...this.composed(item, text)].slice(0, pageShape.columns - at + 1).join('');
    const coded = text.find(isDecoded);
    const line = [{ text: words, placement: { at } }];
    if (!coded || at + columnsIn(words) > codeColumn) return line;
    return [...line, { text: codeOf(item, coded), placement: { at: codeColumn } }];
  }

  private lines(item: Item): TextLine[] {
    const lines: TextLine[] = [];
    let fields: PlacedText[] = [];
    const endLine = (): void => {
      if (fields.some(({ text }) => text !== '')) lines.push(fields);
      fields = [];
    };
    for (const action of this.instructions.actions) {
      if (action.kind === 'format') {
        fields.push({ text: this.composed(item, action.text), placement: action.placement });
        continue;
      }
      endLine();
      if (action.kind === 'heading') lines.push([{ text: action.text, placement: { at: action.at } }], []);
      else lines.push(...new Array<TextLine>(action.lines - 1).fill([]));
    }
    endLine();
    return lines;
  }
}
