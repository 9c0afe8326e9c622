/**
 * Encodings from before Unicode. A file does not name its code page, and chardet knows none from DOS and needs more text
 * than a catalogue's few accents. So each page is tried and judged by the words that it makes, and chardet breaks ties.
 */
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { arrayFromBytes, bytesFromArray, type Bytes } from '../../values/bytes.js';
import { quoted } from '../../values/value.js';
import { inputError } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';

export function codePageDecoder(input: Input, encoding: string): (chunk?: Uint8Array) => string | undefined {
  if (!iconv.encodingExists(encoding) || /^(hex|base64)$/i.test(encoding)) {
    const examples = 'utf-8, utf-16le, windows-1252, cp850 or shift_jis';
    throw inputError(input, undefined, `there is no encoding ${quoted(encoding)}. Give --encoding such as ${examples}`);
  }
  const decoder = iconv.getDecoder(encoding);
  return (chunk) => {
    const text = (chunk ? decoder.write(chunk as Buffer) : decoder.end()) ?? '';
    return text.includes('\ufffd') ? undefined : text;
  };
}

/** The commonest first. Each comes with what chardet calls it or its near relation. */
const latinPages: Record<string, string[]> = {
  'windows-1252': ['ISO-8859-1'],
  'windows-1250': ['ISO-8859-2'],
  cp850: [],
  cp437: [],
  cp852: [],
  'iso-8859-2': ['ISO-8859-2'],
  'windows-1254': ['ISO-8859-9'],
  'windows-1257': [],
  macintosh: [],
};
const pages: Record<string, string[]> = {
  ...latinPages,
  'windows-1251': [],
  cp866: [],
  'koi8-r': ['KOI8-R'],
  'windows-1253': ['ISO-8859-7'],
  'windows-1255': ['ISO-8859-8'],
  'windows-1256': [],
  shift_jis: ['Shift_JIS'],
  'euc-jp': ['EUC-JP'],
  gb18030: ['GB18030'],
  big5: ['Big5'],
  cp949: ['EUC-KR'],
};

/** The letters beyond ASCII of the languages that those Latin pages serve. One word keeps to one of them. */
const alphabets = [
  ...['àâæçéèêëîïôœùûüÿ', 'äöüßé', 'áéíóúñü', 'áàâãçéêíóôõú', 'àèéìíòóùúçï', 'åäöæøé', 'áðéíóúýþæö', 'çğıi̇öşüâ'],
  ...['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíĺľňóôŕšťúýž', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ'],
  ...['ąčęėįšųūž', 'āčēģīķļņšūž', 'äõöüšž'],
];
const otherScripts = [
  /^[а-яёєіїґўђјљњћџ]+$/,
  /^\p{Script=Greek}+$/u,
  /^[\p{Script=Hebrew}]+$/u,
  /^[\p{Script=Arabic}]+$/u,
  /^[\p{Script=Han}ぁ-ヿ]+$/u,
  /^[가-힣]+$/,
];

function isLikelyWord(word: string): boolean {
  const lower = word.toLowerCase();
  const foreign = [...lower.replace(/[a-z]/g, '')];
  if (foreign.length === 0) return true;
  if (/\p{Ll}(?![A-Z])\p{Lu}|\p{Lu}{2}(?!ß)\p{Ll}|(?![a-z])\p{Ll}\p{Lu}/u.test(word)) return false;
  if (otherScripts.some((script) => script.test(lower))) return true;
  if (/[^a-z]{5}|^[^a-z]{3}$/.test(lower)) return false;
  return alphabets.some((alphabet) => foreign.every((letter) => alphabet.includes(letter)));
}

/** A run of letters and non-ASCII signs is likely if it is words with ordinary punctuation round and between them. */
function isLikely(run: string): boolean {
  return run
    .replace(/^[“‘„«¿¡]+|[”’“»…®™°ºª²³]+$|^[€£¥©§·•×½¼¾«»µ]$/g, '')
    .split(/[’–—\u00a0\u3000-\u301f，：（）]/)
    .every(isLikelyWord);
}

function runsIn(text: string): string[] {
  return text.match(/[A-Za-z\u0080-\uffff]+/g)?.filter((run) => /[\u0080-\uffff]/.test(run)) ?? [];
}

function likelihood(text: string): number {
  const runs = runsIn(text);
  return text.includes('\ufffd') ? 0 : runs.length === 0 ? 1 : runs.filter(isLikely).length / runs.length;
}

/** Phrases that hold bytes beyond ASCII, from all through the input until there are enough. */
async function foreignPhrases(input: Input): Promise<Bytes[]> {
  const phrases: Bytes[] = [];
  let rest = '';
  const gather = (bytes: Bytes): void => {
    if (!/[\x80-\xff]/.test(bytes)) return;
    for (const phrase of bytes.split(/[\r\n\t,;"]/)) if (/[\x80-\xff]/.test(phrase)) phrases.push(phrase.slice(0, 500));
  };
  for await (const chunk of input.chunks()) {
    const bytes = rest + bytesFromArray(chunk);
    const end = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r')) + 1 || bytes.length;
    gather(bytes.slice(0, end));
    rest = bytes.slice(end);
    if (phrases.length >= 2000) return phrases;
  }
  gather(rest);
  return phrases;
}

function decoded(bytes: Bytes, encoding: string): string {
  return iconv.decode(arrayFromBytes(bytes), encoding);
}

/** Text in a code page is well-formed UTF-8 here and there by chance, but not in this share of its phrases. */
const leastUtf8 = 0.1;

function shareInUtf8(phrases: readonly Bytes[]): number {
  const inUtf8 = phrases.filter((phrase) => {
    const text = decoded(phrase, 'utf-8');
    return text.split(/[\u0080-\ufffc]/).length - 1 >= 2 * (text.split('\ufffd').length - 1);
  });
  return inUtf8.length / phrases.length;
}

/** A byte-order mark counts. */
export async function isPartlyUtf8(input: Input): Promise<boolean> {
  const phrases = await foreignPhrases(input);
  return phrases[0]?.startsWith('\xef\xbb\xbf') || shareInUtf8(phrases) >= leastUtf8;
}

/** The code page of an input that is not UTF-8. Undefined where it is UTF-8 in part, which no one page can read. */
export async function guessCodePage(input: Input, options: ReadOptions): Promise<string | undefined> {
  const phrases = await foreignPhrases(input);
  if (shareInUtf8(phrases) >= leastUtf8) return undefined;

  const sample = phrases.join('\n');
  const all = Object.keys(pages).map((page) => ({ page, text: decoded(sample, page) }));
  // In tagged items a £ ends every element. That rules out most pages, and is no part of any word.
  const tagged = all.filter(({ text }) => /# *\d[^#\n]{0,80}£ *[#*]/.test(text));
  const readings = (tagged.length > 0 ? tagged : all).map(({ page, text }) => ({
    page,
    text,
    score: likelihood(tagged.length > 0 ? text.replaceAll('£', ' ') : text),
  }));
  const top = Math.max(...readings.map(({ score }) => score));
  const best = readings.filter(({ score }) => score >= top - 0.02);
  const detected = analyse(arrayFromBytes(sample))
    .filter(({ confidence }) => confidence >= 30 && phrases.length >= 8)
    .map(({ name }) => best.find(({ page }) => page === name || pages[page].includes(name)))
    .find(Boolean);
  const agreed = best.every(({ text }) => text === best[0].text);
  const chosen = detected ?? (agreed || best[0].page in latinPages ? best[0] : undefined);
  const example = (text: string): string => quoted(text.split('\n', 1)[0].trim());
  if (!chosen || top < 0.6) {
    const choices = best.slice(0, 5).map(({ page, text }) => `${page} gives ${example(text)}`);
    const cause = `this is not UTF-8, and its code page is unclear: ${choices.join(', ')}`;
    throw inputError(input, undefined, `${cause}. Name it with --encoding`);
  }
  // Stray bytes are read as this page, so nothing is lost by reading the few phrases in UTF-8 as what they are.
  if (chosen.page === 'windows-1252' && phrases.some((phrase) => /\xc3[\xa0-\xbf]|\xe2\x80[\x90-\xa6]/.test(phrase)))
    return undefined;
  options.note?.(`read as ${chosen.page}, which gives ${example(chosen.text)}. If that is wrong, use --encoding`);
  return chosen.page;
}
