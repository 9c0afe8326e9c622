/** Job control: which cards are the program, and what each file name stands for. */
import { isNumbered } from '../../exchange/tagged/items.js';
import { columnsTo, numberedColumns } from '../../exchange/tagged/syntax.js';
import { quoted } from '../../values/value.js';
import { DeckError } from './completion.js';

export interface InStream {
  readonly kind: 'cards';
  readonly cards: string[];
  /** The job's card that is the first of these. */
  readonly first: number;
}

export interface KeptDataSetCard {
  readonly kind: 'kept';
  readonly dataSet: string;
  readonly volume?: string;
  readonly status: (typeof statuses)[number];
  /** DISP=(OLD,DELETE). */
  readonly deleted: boolean;
}

export type Definition = (InStream | KeptDataSetCard | { readonly kind: 'temporary' | 'dummy' | 'printed' }) & {
  readonly card: number;
};

/** By file name. The program is {@link programName}. */
export type Definitions = ReadonlyMap<string, Definition>;

export const programName = 'M.SYSIN';
export const codeFileName = 'SYSCODE';
/** The data set that the catalogued procedure gives SYSCODE. */
export const usualCodeFile = 'DUL01LCO';

const statuses = ['NEW', 'OLD', 'SHR', 'MOD'] as const;
const keywords = ['DSN', 'DSNAME', 'DISP', 'VOL', 'VOLUME', 'SYSOUT', 'UNIT', 'SPACE', 'DCB', 'LABEL'];

/** A card that runs past column 72 with anything but a number is read whole. */
export function withoutNumber(card: string): string {
  return (isNumbered(card) ? columnsTo(card, numberedColumns) : card).trimEnd();
}

export function readJobCards(cards: readonly string[], jobName: string): Definitions {
  const definitions = new Map<string, Definition>();
  const textAt = (at: number): string => withoutNumber(cards[at] ?? '');
  let at = 0;
  let steps = 0;
  const fault = (reason: string, card = at): DeckError => new DeckError(reason, `${jobName}, card ${card}`);

  /** Takes cards up to the next job card. A comment may start with the delimiter's two signs, so it must stand alone. */
  const inStream = (endsAtJobCard: boolean): InStream => {
    const first = at;
    while (at < cards.length && textAt(at) !== '/*' && !(endsAtJobCard && cards[at].startsWith('//'))) at++;
    return { kind: 'cards', cards: cards.slice(first, at), first: first + 1 };
  };

  const bare = inStream(true);
  if (bare.cards.some((card) => card.trim() !== '')) definitions.set(programName, { ...bare, card: 1 });
  while (at < cards.length) {
    const text = textAt(at++);
    const card = at;
    if (text === '' || /^\/\/?\*/.test(text)) continue;
    if (text === '//') {
      const extra = cards.findIndex((other, index) => index >= at && other.trim() !== '');
      if (extra >= 0) throw fault(`the job ended with // on card ${card}. Give each job a file of its own`, extra + 1);
      break;
    }
    const found = /^\/\/(\S*)\s+(JOB|EXEC|DD)(?:\s+(\S+).*)?$/is.exec(text);
    if (!found) throw fault(`${quoted(text)} is not a JOB, EXEC or DD card, and no DD * comes before it`);
    const written = found[1].toUpperCase();
    const operation = found[2].toUpperCase();
    let operands = found[3] ?? '';
    while (operands.endsWith(',')) {
      const more = /^\/\/\s+(\S+)/.exec(textAt(at));
      if (!more) throw fault('the card ends with a comma, but the next does not continue it');
      operands += more[1];
      at++;
    }
    if (operation === 'EXEC' && ++steps > 1) throw fault('a job has one EXEC card. Give each step a file of its own');
    if (operation !== 'DD') continue;

    const name = written === 'SYSIN' && !definitions.has(programName) ? programName : written.replace(/^G\./, '');
    if (name !== programName && !/^[A-Z][A-Z\d]{0,7}$/.test(name)) {
      throw fault(`${quoted(written)} is not the name of a DD card, such as G.LBK or ${programName}`, card);
    }
    const earlier = definitions.get(name);
    if (earlier) throw fault(`${name} was defined on card ${earlier.card}`, card);
    const stream = /^(\*|DATA)(,|$)/i.exec(operands);
    const meaning = stream ? inStream(stream[1] === '*') : described(name, operands, (reason) => fault(reason, card));
    definitions.set(name, { ...meaning, card });
  }
  if (!definitions.has(programName)) throw fault(`there is no program. Put it after //${programName} DD *`, at || 1);
  return definitions;
}

function described(
  name: string,
  operands: string,
  fault: (reason: string) => DeckError,
): KeptDataSetCard | { kind: 'temporary' | 'dummy' | 'printed' } {
  if (/^DUMMY(,|$)/i.test(operands)) return { kind: 'dummy' };
  if (operands.split('(').length !== operands.split(')').length) throw fault('the brackets do not match');
  const given = new Map<string, string>();
  for (const parameter of splitOutsideBrackets(operands)) {
    const [, keyword = '', value = ''] = /^(\w+)=(.+)$/s.exec(parameter) ?? [];
    if (!keywords.includes(keyword.toUpperCase())) {
      throw fault(`${quoted(parameter)} is not a DD parameter, such as DSN=NAME or DISP=OLD`);
    }
    given.set(keyword.toUpperCase().slice(0, 3), value);
  }
  if (given.has('SYS')) return { kind: 'printed' };
  const disposition = given.get('DIS')?.toUpperCase() ?? 'OLD';
  const [, first, then] = /^\(?(\w*)(?:,(KEEP|DELETE|CATLG|PASS)?(?:,\w+)?)?\)?$/.exec(disposition) ?? [];
  const status = statuses.find((each) => each === (first === '' ? 'NEW' : first));
  if (!status) throw fault(`DISP is OLD, SHR, MOD, (NEW,KEEP) or (OLD,DELETE), not ${quoted(disposition)}`);
  const dataSet = given.get('DSN') ?? (name === codeFileName ? usualCodeFile : undefined);
  if (!dataSet || dataSet.startsWith('&') || (status === 'NEW' && then === 'DELETE')) return { kind: 'temporary' };
  if (!/^[A-Z\d][\w.#@$-]{0,99}(\(\w{1,8}\))?$/i.test(dataSet)) {
    throw fault(`${quoted(dataSet)} cannot name a data set. Use letters, digits and full stops, and no folder`);
  }
  const volume = /SER=\(?([A-Z\d]{1,6})\b/i.exec(given.get('VOL') ?? '')?.[1].toUpperCase();
  return { kind: 'kept', dataSet, volume, status, deleted: then === 'DELETE' };
}

function splitOutsideBrackets(operands: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const sign of operands) {
    depth += Number(sign === '(') - Number(sign === ')');
    if (sign === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += sign;
  }
  return parts.filter((part) => part !== '');
}
