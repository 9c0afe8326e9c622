import { describe, expect, test } from 'vitest';
import { carrelServices } from '../../../language/module.js';
import { reservedWords } from '../../../runtime/tables/source-text.js';
import { desk, everything, tablesOf } from '../definitions.js';

const { Lexer } = carrelServices().parser;

describe('spacing and line ends carry no meaning', () => {
  const tokens = Lexer.tokenize(everything).tokens;
  const withoutDocs = (tables: object): unknown =>
    JSON.parse(JSON.stringify(tables, (key, value) => (key === 'doc' ? undefined : value)));
  /** A string stays as it is. So do the expressions that name a report's columns. */
  const spaced = (gap: string): string => {
    let open = 0;
    return tokens
      .map(({ image, tokenType, startOffset }, index) => {
        const before = everything.slice((tokens[index - 1]?.endOffset ?? -1) + 1, startOffset);
        const keep = open > 0 || /(decoded\(?|decoded\(course|1 -)$/.test(everything.slice(0, startOffset));
        open += Number(tokenType.name === 'TEMPLATE_START') - Number(tokenType.name === 'TEMPLATE_END');
        return (keep ? before : gap) + image;
      })
      .join('');
  };

  test.each([' ', '\n', '\r', '\t\u00a0', ' /* } */', ' // "\r\n'])('tokens parted by %j', async (gap) => {
    expect(await tablesOf(spaced(gap))).toEqual(withoutDocs(await tablesOf(everything)));
  });

  test('a file saved on Windows', async () => {
    expect(await tablesOf(`\ufeff${desk.replaceAll('\n', '\r\n')}`)).toEqual(await tablesOf(desk));
  });
});

describe('any keyword may be a name', () => {
  /** `§` stands for the name, which is at once a system, type, code, calendar, file, field, detail and so on. */
  const template = `system §
    type § = code { § "a", B "b" { § "c" } }
    calendar § #1 { open Mon }
    calendar Other #2 like § { }
    file § #1 {
      header { key #1 § : number(3) #10 n : number(2) default 1 #11 c : § default "§" }
      detail § { key #6 r : number(3) auto #50 a : date #51 b : date #52 p : number(2) #53 q : number(3) references § }
      io { #70 w : date }
      schedule { copies = n, copy = p, from = a, until = b rearrange }
      index § (§) order O (n, § descending)
    }
    file G #2 {
      header { key #1 k : number(3) #10 t : text(9) filing title #11 § : date #12 d : date after § bits 4 }
      detail D { key #6 j : number(1) #50 u : date #51 p : number(2) }
    }
    file H #3 { header { key #1 k : number(3) #10 § : text(9) repeated } }
    steps §(§: §, other: §.§) { require § = "§" else refuse "{§}" delete other }
    transaction § @1-1 on § {
      input § / w input for 2 w - § output for 2 §
      let x = § output { § }
      let y = x else § require § > 0 and § < 9 or § is absent else refuse "{§}"
      let z = § + § * § - § let v = § add § { § }
      let u = if § = 1 then § else §
      let § = find §[§] else add or replace § { § = § } change § { n = §.§ }
      let b = reserve § { q = §.§ } on w or w within §.n days using § output { §.§ } as "{§.§}"
      let c = reserve § { q = 1 } on w using § extra lead §.n days else find §.§[1] else refuse "No"
      let f = find first § in § where §.§ > 0 order by §.§ else refuse "No"
      for § in §.§ where §.§ > 0 order by §.§, §.r limit 3 { do §("§", §) }
      for § in § order by §.n { delete § }
      for § in § limit 1 { }
      for r in free § from w to w using § { output { § = r.first } }
      output { § = count(§ in §), s = sum(§.§ for § in § where §.§ > 0) }
      print § { § = 1 }
      delete §
    }
    transaction Days @2-1 on G {
      input § let i = find §[1] else refuse "No"
      reserve i { q = 1 } on § or § within 1 day using § else refuse "No"
      reserve i { q = 1 } on § using § else refuse "No"
      for x in free i from § to § using § limit 1 { }
    }
    transaction Lists @3-1 on H {
      input § let h = find H[1] else refuse "No" for x in h.§ where § contains x order by x limit 1 { }
    }
    file K #4 { header { key #1 k : date } }
    report § of K { parameter § : number(3) where § > 0 let m = § line { at 1 § } }
    report R of § {
      where § > 0 order by § page 9 lines 99 columns
      group by § { heading "{§}" } line { at 1 § at 9 § stop 20 gap 1 § right } line if § > 1 { at 1 -§ }
      total "{sum(§)}"
    }`;

  const keywords = Object.keys(Lexer.definition).filter((word) => /^[a-z]|^[A-Z][a-z]/.test(word));
  const builtins = ['text', 'number', 'money', 'flag', 'count', 'sum', 'year', 'pageNumber', 'filedUnder'];
  const oddities = ['constructor', '__proto__', 'toString', 'ID', 'STRING', 'déjà', '書名'];
  const withName = async (written: string, name: string): Promise<string> => {
    const tables = await tablesOf(template.replaceAll('"§"', `"${name}"`).replaceAll('§', written));
    // A code is as long as its name, and a cell is named as it is written.
    return JSON.stringify(tables, (key, value) => (key === 'length' ? undefined : value)).replaceAll('`', '');
  };

  const ordinary = withName('zzz', 'zzz');

  test.each([...new Set([...keywords, ...builtins, ...oddities])])('%s', async (name) => {
    const expected = (await ordinary).replaceAll('zzz', name);
    expect(await withName(reservedWords.has(name) ? `\`${name}\`` : name, name)).toBe(expected);
  });

  test('`date`, which as a type hides the built-in one', async () => {
    const { files } = await tablesOf('system S type date = code { A "a" } file F #1 { header { key #1 date : date } }');
    expect(files[0].fields[0].type).toEqual({ kind: 'code', codes: 'date' });
  });

  test('`free`, as a list', async () => {
    const file = 'file F #1 { header { key #1 from : number(1) #10 free : text repeated } }';
    await tablesOf(`system S ${file} transaction T @1-1 on F { input free / from for x in free limit from { } }`);
  });

  test('an accent may be typed either way', async () => {
    await tablesOf('system S file F #1 { header { key #1 caf\u00e9 : date } index I (cafe\u0301) }');
  });
});
