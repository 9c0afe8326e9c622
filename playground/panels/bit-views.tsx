/** The two pictures of a record: the bits of its fixed part, and its bytes as they are stored. */
import type { VNode } from 'preact';
import type { Bytes } from '../../runtime/values/bytes.js';
import { counted, hexadecimal } from '../../runtime/wording.js';
import type { BitMap, BitExtent, FieldPlace } from '../engine/bit-map.js';

const bitsInRow = 32;
const mostBits = 1024;
const mostBytes = 1024;

export interface Lighting {
  readonly lit?: FieldPlace;
  onChoose(field: FieldPlace): void;
}

/** Fields that are neighbours get hues that are far apart. */
export function hueOf({ fields }: BitMap, field: FieldPlace): number {
  return (170 + 137.5 * fields.indexOf(field)) % 360;
}

function covers(extent: BitExtent | undefined, at: number): boolean {
  return extent !== undefined && at >= extent.start && at < extent.start + extent.length;
}

interface Segment {
  readonly start: number;
  readonly field?: FieldPlace;
  readonly isPresence: boolean;
  digits: string;
}

/** Runs of bits that have one owner and lie in one row. */
function segmentsOf({ fields, fixedBits, stored }: BitMap): Segment[] {
  const segments: Segment[] = [];
  for (let bit = 0; bit < Math.min(fixedBits, mostBits); bit++) {
    const field = fields.find(({ bits, presenceBit }) => covers(bits, bit) || presenceBit === bit);
    const isPresence = field?.presenceBit === bit;
    const byte = stored && !field?.keyBytes ? stored.record.charCodeAt((bit >> 3) - stored.skipped) : NaN;
    const digit = Number.isNaN(byte) ? '·' : String((byte >> (7 - (bit & 7))) & 1);
    const last = segments.at(-1);
    if (last && bit % bitsInRow !== 0 && last.field === field && last.isPresence === isPresence) last.digits += digit;
    else segments.push({ start: bit, field, isPresence, digits: digit });
  }
  return segments;
}

export function BitGrid({ map, lit, onChoose }: Lighting & { map: BitMap }): VNode {
  return (
    <div class="bit-grid" role="img" aria-label={`The ${counted(map.fixedBits, 'bit')} of the fixed part`}>
      {segmentsOf(map).map(({ start, field, isPresence, digits }) => (
        <>
          {start % bitsInRow === 0 && <small>{start}</small>}
          <div
            class={field ? 'owned' : 'unused'}
            data-lit={(field && field === lit) || undefined}
            title={!field ? 'Unused' : isPresence ? `Whether ${field.name} is there` : field.name}
            style={{ gridColumn: `span ${digits.length}`, '--hue': field && hueOf(map, field) }}
            onClick={() => field && onChoose(field)}
          >
            <span>{isPresence ? '?' : field?.name}</span>
            <code>
              {[...digits].map((digit, at) => (
                <i key={at} data-digit={digit}>
                  {digit}
                </i>
              ))}
            </code>
          </div>
        </>
      ))}
      {map.fixedBits > mostBits && <p class="quiet">and {counted(map.fixedBits - mostBits, 'more bit')}</p>}
    </div>
  );
}

interface DumpProps extends Lighting {
  readonly label: string;
  readonly map: BitMap;
  readonly bytes: Bytes;
  extentsOf(field: FieldPlace): readonly (BitExtent | undefined)[];
}

export function ByteDump({ label, map, bytes, extentsOf, lit, onChoose }: DumpProps): VNode {
  return (
    <div class="byte-dump" role="group" aria-label={label}>
      {[...bytes.slice(0, mostBytes)].map((byte, at) => {
        const owners = map.fields.filter((field) => extentsOf(field).some((extent) => covers(extent, at)));
        const owner = lit && owners.includes(lit) ? lit : owners.at(0);
        const isText = owner?.isText && byte > ' ' && byte <= '~' && owner.value?.includes(byte);
        return (
          <span
            key={at}
            class={owner ? 'owned' : 'unused'}
            data-lit={(owner && owner === lit) || undefined}
            title={`Byte ${at}${owners.map(({ name }) => `, ${name}`).join('')}`}
            style={{ '--hue': owner && hueOf(map, owner) }}
            onClick={() => owner && onChoose(owner)}
          >
            <code>{hexadecimal(byte.charCodeAt(0), 2)}</code>
            <i>{isText && byte}</i>
          </span>
        );
      })}
      {bytes.length > mostBytes && <p class="quiet">and {counted(bytes.length - mostBytes, 'more byte')}</p>}
    </div>
  );
}
