/** Finds the text of each record in JSON: one to a line, or the members of one array or object, or indented one after another. */
import { limits } from '../../limits.js';
import { inputError, recordLimit } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { TextInput } from '../text/decode.js';

export interface ObjectText {
  readonly place: number;
  readonly text: string;
}

export interface Objects {
  readonly unit: string;
  batches(): AsyncIterable<ObjectText[]>;
}

async function* byLine(text: TextInput): AsyncIterable<ObjectText[]> {
  let place = 0;
  for await (const lines of text.lines()) {
    // Lines that were cut from an array still have its commas.
    yield lines
      .map((line) => ({ place: ++place, text: line.trim().replace(/\},$/, '}') }))
      .filter((line) => line.text !== '');
  }
}

/** Whether the input is one object that holds only objects and arrays, as in `{"books": [...]}` and `{"17": {...}}`. */
async function isEnvelope(text: TextInput): Promise<boolean> {
  let depth = 0;
  let inString = false;
  let escaped = false;
  let wantsValue = false;
  let hasEnded = false;
  for await (const piece of text.pieces()) {
    for (let at = 0; at < piece.length; at++) {
      const sign = piece[at];
      if (inString) {
        inString = escaped || sign !== '"';
        escaped = !escaped && sign === '\\';
      } else if (sign > ' ') {
        const opens = sign === '{' || sign === '[';
        if (hasEnded || (wantsValue && !opens)) return false;
        wantsValue = depth === 1 && sign === ':';
        inString = sign === '"';
        depth += opens ? 1 : -Number(sign === '}' || sign === ']');
        hasEnded = depth === 0;
      }
    }
  }
  return hasEnded;
}

/** With `isWrapped`, the records are the objects within an envelope, whose own keys are passed over. */
async function* byBraces(input: Input, text: TextInput, isWrapped = false): AsyncIterable<ObjectText[]> {
  let place = 1;
  let depth = 0;
  let inString = false;
  let escaped = false;
  let inArray = false;
  let begun = '';
  let awaitsEnvelope = isWrapped;
  for await (const piece of text.pieces()) {
    const objects: ObjectText[] = [];
    let start = 0;
    for (let at = 0; at < piece.length; at++) {
      const sign = piece[at];
      if (inString) {
        inString = escaped || sign !== '"';
        escaped = !escaped && sign === '\\';
      } else if (isWrapped && depth === 0 && (awaitsEnvelope || sign !== '{')) {
        awaitsEnvelope &&= sign !== '{';
        inString = sign === '"';
      } else if (sign === '{') {
        if (depth++ === 0) start = at;
      } else if (depth === 0) {
        if (sign === (inArray ? ']' : '[')) inArray = !inArray;
        else if (!/[\s,]/.test(sign))
          throw inputError(input, `record ${place}`, 'a record must be a JSON object, in { }');
      } else if (sign === '}' && --depth === 0) {
        objects.push({ place: place++, text: begun + piece.slice(start, at + 1) });
        begun = '';
      } else inString = sign === '"';
    }
    if (depth > 0) begun += piece.slice(start);
    if (begun.length > limits.recordBytes) throw inputError(input, `record ${place}`, `it is over ${recordLimit}`);
    yield objects;
  }
  if (depth > 0 || inArray) throw inputError(input, `record ${place}`, 'the file is cut short before its JSON ends');
}

/** `mayBeWrapped` is false for a format whose one record could be taken for an envelope. */
export async function objectsIn(input: Input, options: ReadOptions, mayBeWrapped = false): Promise<Objects> {
  const text = new TextInput(input, options);
  let start = '';
  for await (const piece of text.pieces()) if ((start = (start + piece).trimStart()).length > 100) break;
  if (mayBeWrapped && /^\{\s*"[^"]*"\s*:\s*(\[\s*)?\{/.test(start) && (await isEnvelope(text))) {
    return { unit: 'record', batches: () => byBraces(input, text, true) };
  }
  // An array, or an object whose first line ends where more of it must follow.
  return /^(\[|\{\s*[\r\n]|\{[^\r\n]*([[{]|",)[ \t]*[\r\n]+([ \t]+\{|\s*"))/.test(start)
    ? { unit: 'record', batches: () => byBraces(input, text) }
    : { unit: 'line', batches: () => byLine(text) };
}
