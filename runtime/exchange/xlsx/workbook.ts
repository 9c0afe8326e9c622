/** The parts of a workbook that all its sheets share. */
import { limits } from '../../limits.js';
import { inputError, recordLimit } from '../format.js';
import type { Input } from '../input.js';
import { xmlParser, type XmlHandlers } from '../text/xml.js';
import { Archive } from './archive.js';
import { unescapeText } from './cell-values.js';
import { numberFormat, type NumberFormat } from './number-formats.js';

export interface Worksheet {
  readonly name: string;
  readonly path: string;
  readonly hidden: boolean;
}

export interface Workbook {
  readonly archive: Archive;
  readonly sheets: readonly Worksheet[];
  readonly strings: readonly string[];
  /** By style number. */
  readonly formats: readonly NumberFormat[];
  readonly from1904: boolean;
}

/** Feeds a part to `handlers`, pausing after each piece. */
export async function* parsing(archive: Archive, path: string, handlers: XmlHandlers): AsyncIterable<void> {
  const parser = xmlParser(handlers, (cause) => archive.damaged(path, `is not well-formed XML (${cause})`));
  const decoder = new TextDecoder();
  let sinceTag = 0;
  for await (const bytes of archive.part(path)) {
    const text = decoder.decode(bytes, { stream: true });
    sinceTag = text.includes('<') ? 0 : sinceTag + text.length;
    if (sinceTag > limits.recordBytes) throw inputError(archive.input, undefined, `a cell is over ${recordLimit}`);
    parser.write(text);
    yield;
  }
  parser.close();
}

async function parse(archive: Archive, path: string | undefined, handlers: XmlHandlers): Promise<void> {
  if (path !== undefined) for await (const pause of parsing(archive, path, handlers)) void pause;
}

/** Gathers the runs of one string. Phonetic guides to Japanese text are no part of it. */
export class StringGatherer {
  private gathered = '';
  private inText = false;
  private inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.inGuide = true;
    this.inText = (name === 't' || name === 'v') && !this.inGuide;
  }

  text(text: string): void {
    if (this.inText) this.gathered += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.inGuide = false;
    this.inText = false;
  }

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    return text.includes('_x') ? unescapeText(text) : text;
  }
}

async function sharedStrings(archive: Archive, path?: string): Promise<string[]> {
  const strings: string[] = [];
  const gatherer = new StringGatherer();
  await parse(archive, path, {
    open: (name) => gatherer.open(name),
    text: (text) => gatherer.text(text),
    close: (name) => void (name === 'si' ? strings.push(gatherer.take()) : gatherer.close(name)),
  });
  return strings;
}

async function numberFormats(archive: Archive, path?: string): Promise<NumberFormat[]> {
  const codes = new Map<string, string>();
  const styles: string[] = [];
  let inCellStyles = false;
  await parse(archive, path, {
    open(name, { numFmtId = '0', formatCode }) {
      if (name === 'numFmt') codes.set(numFmtId, formatCode);
      else if (name === 'cellXfs') inCellStyles = true;
      else if (name === 'xf' && inCellStyles) styles.push(numFmtId);
    },
    close: (name) => void (inCellStyles &&= name !== 'cellXfs'),
  });
  return Promise.all(styles.map((id) => numberFormat(Number(id), codes.get(id))));
}

/** The parts that `path` refers to, each with the last word of its type. */
async function relations(archive: Archive, path: string): Promise<{ id: string; type: string; path: string }[]> {
  const found: { id: string; type: string; path: string }[] = [];
  const list = path.replace(/[^/]*$/, '_rels/$&.rels');
  await parse(archive, archive.has(list) ? list : undefined, {
    open(name, { Id: id, Type = '', Target = '' }) {
      const target = Target.startsWith('/') ? Target.slice(1) : path.replace(/[^/]*$/, '') + Target;
      if (name === 'Relationship') found.push({ id, type: Type.replace(/.*\//, ''), path: target });
    },
  });
  return found;
}

export async function openWorkbook(input: Input): Promise<Workbook> {
  const archive = await Archive.open(input);
  const main = (await relations(archive, '')).find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  const parts = await relations(archive, main);
  const sheets: Worksheet[] = [];
  let from1904 = false;
  await parse(archive, archive.has(main) && main.endsWith('.xml') ? main : undefined, {
    open(name, attributes) {
      // Excel writes a second element of this name, which says nothing of dates.
      if (name === 'workbookPr') from1904 ||= ['1', 'true'].includes(attributes.date1904);
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const part = name === 'sheet' && parts.find((each) => each.id === id && each.type === 'worksheet');
      if (part) sheets.push({ name: attributes.name, path: part.path, hidden: /hidden/i.test(attributes.state ?? '') });
    },
  });
  if (sheets.length === 0) {
    throw inputError(
      input,
      undefined,
      'this is a zip archive, but no .xlsx workbook. Unpack it, or save it as .xlsx or CSV',
    );
  }
  const pathOf = (type: string): string | undefined =>
    parts.find((part) => part.type === type && archive.has(part.path))?.path;
  const strings = await sharedStrings(archive, pathOf('sharedStrings'));
  return { archive, sheets, strings, formats: await numberFormats(archive, pathOf('styles')), from1904 };
}
