/** The names in braces by which MARC as text spells a character, such as `{dollar}` and `{acute}e`. Each is a MARC-8 code. */
import type { Bytes } from '../../values/bytes.js';

/** Each list names the codes that run on from its key. A dash stands for one with no name. */
const runs: Record<number, string> = {
  0x1b: 'esc',
  0x24: 'dollar',
  0x5c: 'bsol',
  0x7b: 'lcub - rcub',
  0x8d: 'joiner nonjoin',
  0xa1: 'Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring',
  0xb0: 'mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth - ohorn uhorn',
  0xc0: 'deg scriptl phono copy sharp iquest iexcl szlig euro',
  0xe0: 'hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra',
  0xf0: 'cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil - - commaa',
};

const codes = new Map<string, Bytes>([
  ...Object.entries(runs).flatMap(([first, names]) =>
    names.split(' ').map((name, at) => [name, String.fromCharCode(Number(first) + at)] as const),
  ),
  ['curren', '$'],
  ['diaer', '\xe8'],
  ['ETH', '\xa3'],
  ['Oslash', '\xa2'],
  ['oslash', '\xb2'],
]);

/** Takes a name without its braces: one from the table, a letter and an accent as in `eacute`, or a code in hexadecimal. */
export function bytesOfMnemonic(name: string): Bytes | undefined {
  if (/^[\dA-F]{2}$/.test(name)) return String.fromCharCode(parseInt(name, 16));
  const accent = /^[A-Za-z]/.test(name) ? codes.get(name.slice(1)) : undefined;
  return codes.get(name) ?? (accent && accent >= '\xe0' ? accent + name[0] : undefined);
}
