import { describe, expect, onTestFinished, test } from 'vitest';
import { storedForm } from '../../../../runtime/migration/stored-tables.js';
import { openPostgresStore } from '../../../../runtime/node/postgres/postgres-store.js';
import { numberPart, rawTextPart } from '../../../../runtime/records/key-parts.js';
import type { Field } from '../../../../runtime/records/field.js';
import { Schema } from '../../../../runtime/records/schema.js';
import type { Scalar } from '../../../../runtime/values/constraints.js';
import { storeConformance } from '../../storage/conformance.js';
import { anyBytes, commit, reading, scanned, streamed, type Samples } from '../../storage/model.js';
import type { Random } from '../../storage/random.js';
import { hasPostgres } from '../../../support/postgres.js';
import { upTo, useCluster } from './rig.js';
import { tablesOf } from '../../../support/runtime.js';

const definition = `system Everything
file Plain #1 { header { key #1 id : number(3) in -300..300 auto  #10 price : money optional } }
file Named #255 {
  header {
    key #1 name : text
    #10 copies : number(2)
    #11 notes : text repeated
    #12 days : date repeated
    #13 rate : decimal(15, 4) optional
    #14 large : number(15)
    #15 lent : flag optional
    #16 state : code { N "new", W "worn" }
    #17 prices : money repeated
  }
  detail Loan {
    key #6 label : text
    #50 copy : number(2)
    #51 first : date
    #52 last : date
  }
  schedule { copies = copies, copy = copy, from = first, until = last }
  index ByNote (notes, large)
}`;
const tables = await tablesOf(definition);
const renamed = await tablesOf(definition.replace('Plain', 'Simple').replace('rate', 'ratio'));
const schema = new Schema(tables);

const awkward = ["it's", '"{a,b}"', 'NULL', '\\x41\\', '$1; --', 'Ærø 𝄞 書', 'a\n\tb\x01'];

/** Long keys share thousands of bytes, and so outgrow the head, the tail, or both. */
function keyText(random: Random): string {
  return 'k'.repeat(random.pick([0, 0, 0, 0, 496, 995, 3000])) + random.pick(['a', 'A', 'ab', 'é', 'b c', 'z']);
}

function scalar(random: Random, { type, descriptor, isKey }: Field): Scalar {
  if (type.kind === 'text') return isKey ? keyText(random) : random.pick(awkward);
  if (type.kind === 'code') return random.pick(['N', 'W']);
  if (type.kind === 'flag') return random.oneIn(2);
  const [low, high] = [descriptor.low as number, descriptor.high as number];
  return random.oneIn(4) ? random.pick([low, high, high - 1]) : low + random.below(high - low);
}

const samples: Samples = {
  key(random) {
    const kind = random.pick(schema.kinds);
    const key = kind.keyOf(kind.keys.map((field) => scalar(random, field)));
    if (!random.oneIn(3)) return key;
    const [index] = schema.indexesOn(schema.headers(255));
    return random.pick([
      `\xff\x01${rawTextPart('a')}${rawTextPart(keyText(random))}${numberPart(random.below(9))}`,
      index.space + rawTextPart(keyText(random)) + numberPart(random.below(3)) + key.slice(2),
      random.pick(['\0\0', '\0\x01', '\x01\x02', '\x07\0', '\xff\xff']) + anyBytes.key(random),
    ]);
  },
  record(random, key) {
    const kind = schema.kindOfKey(key);
    if (!kind) return anyBytes.record(random, key);
    const row = kind.keysFrom(key);
    for (const field of kind.fields) {
      if (field.isKey || (field.mayBeAbsent && random.oneIn(3))) continue;
      const one = () => scalar(random, field);
      row[field.slot] = field.type.repeated ? Array.from({ length: 1 + random.below(3) }, one) : one();
    }
    return kind.pack(row);
  },
};

describe.skipIf(!hasPostgres)('the PostgreSQL store', () => {
  const cluster = useCluster();
  storeConformance({
    async create() {
      const url = await cluster.database();
      return () => openPostgresStore(url, { tables: storedForm(tables), place: 'the database' });
    },
    tables: storedForm(tables),
    otherTables: storedForm(renamed),
    samples,
    seeds: 2,
    steps: 25,
  });

  test('keys that agree for longer than an SQL index allows stay in order across pages', async () => {
    const store = await openPostgresStore(await cluster.database(), { tables: storedForm(tables), place: '' });
    onTestFinished(() => store.close());
    const keys = ['a', 'b'].flatMap((stem) => upTo(150).map((at) => `\0\x01${stem.repeat(3000)}${1000 + at}`));
    await commit(
      store,
      keys.map((key) => ({ key, record: key.slice(-4) })),
    );
    const pairs = keys.slice(7, 290).map((key) => [key, key.slice(-4)]);
    const range = { low: keys[7], high: keys[290] };
    expect(await reading(store, (snapshot) => scanned(snapshot, range))).toEqual(pairs);
    expect(await reading(store, (snapshot) => streamed(snapshot, range))).toEqual(pairs);
    expect(await reading(store, (snapshot) => scanned(snapshot, range, true))).toEqual(pairs.toReversed());
  });
});
