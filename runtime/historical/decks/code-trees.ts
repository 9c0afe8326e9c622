/**
 * Code translation cards. Each is a node of a tree: a label in columns 1-5, the label of its children in 6-10, and from
 * 11 its text. Where it has children, `*` and their letters follow. The first five cards are the roots.
 */
import { columnsTo, numberedColumns } from '../../exchange/tagged/syntax.js';
import { quoted } from '../../values/value.js';
import type { Completion } from './completion.js';

/** The elements whose trees the first cards start. */
export const rootTags = [100, 200, 203, 300, 401];

interface Node {
  readonly label?: number;
  readonly point?: number;
  readonly text: string;
  readonly letters: readonly string[];
}

interface CodeFault {
  readonly completion: Completion;
  readonly card: number;
  readonly reason: string;
}

const lastLetterColumn = 65;

export class CodeTrees {
  /** With any of completion code 8, the trees cannot be used. */
  readonly faults: CodeFault[] = [];
  private readonly nodes: readonly Node[];
  /** The place in `nodes` of each label. */
  private readonly labels = new Map<number, number>();

  constructor(cards: readonly string[]) {
    this.nodes = cards.map((card, at) => this.nodeOf(columnsTo(card, numberedColumns).trimEnd(), at));
    if (cards.length < rootTags.length) {
      this.fault(
        8,
        Math.max(0, cards.length - 1),
        `the file must open with ${rootTags.length} root cards, even if blank`,
      );
    }
    const points = new Set(this.nodes.map(({ point }) => point));
    this.nodes.forEach(({ label, point, letters }, at) => {
      if (label !== undefined && !points.has(label)) this.fault(4, at, `no card points to label ${label}`);
      if (point === undefined) return;
      const group = this.labels.get(point);
      if (group === undefined) this.fault(8, at, `no card has the label ${point}`);
      else if (group + letters.length > cards.length) {
        this.fault(
          8,
          at,
          `there are ${letters.length} letters, but the file ends before so many cards of group ${point}`,
        );
      }
    });
    this.faults.sort((a, b) => a.card - b.card);
  }

  /** A code is translated once it reaches an end of its tree, even with letters to spare. */
  decode(rootTag: number, code: string): string | undefined {
    let node: Node | undefined = this.nodes[rootTags.indexOf(rootTag)];
    if (node?.point === undefined) return undefined;
    let meaning = node.text;
    for (const letter of code) {
      if (node.point === undefined) break;
      const child: number = node.letters.indexOf(letter);
      if (child < 0) return undefined;
      node = this.nodes[(this.labels.get(node.point) as number) + child];
      meaning += node.text;
    }
    return node.point === undefined ? meaning : undefined;
  }

  private nodeOf(card: string, at: number): Node {
    const label = this.numberIn(card, 1, at);
    const point = this.numberIn(card, 6, at);
    const earlier = label === undefined ? undefined : this.labels.get(label);
    if (earlier !== undefined) this.fault(8, at, `label ${label} is also on card ${earlier + 1} of the file`);
    else if (label !== undefined) this.labels.set(label, at);
    const data = card.slice(10);
    const star = data.indexOf('*');
    if (point === undefined) {
      if (star >= 0) this.fault(4, at, 'there is a *, but columns 6 to 10 point to no label');
      return { label, text: data, letters: [] };
    }
    const letters = star < 0 ? [] : [...data.slice(star + 1)];
    if (letters.length === 0) this.fault(8, at, `the card points to label ${point}, so it needs a * and code letters`);
    else if (new Set(letters).size < letters.length) this.fault(4, at, 'a code letter comes twice after the *');
    else if (card.length > lastLetterColumn) this.fault(4, at, `the code letters run past column ${lastLetterColumn}`);
    return { label, point, text: data.slice(0, Math.max(star, 0)), letters };
  }

  private numberIn(card: string, column: number, at: number): number | undefined {
    const text = card.slice(column - 1, column + 4).trim();
    if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
    if (text !== '') this.fault(8, at, `columns ${column} to ${column + 4} hold ${quoted(text)}, which is not a label`);
    return undefined;
  }

  private fault(completion: Completion, at: number, reason: string): void {
    this.faults.push({ completion, card: at + 1, reason });
  }
}
