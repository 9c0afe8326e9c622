import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatDefinition } from '../../../language/format/format.js';
import { Revision } from '../../../language/lsp/revision.js';
import { carrel, succeed } from '../../support/command.js';
import { scratchFolder } from '../../support/environment.js';
import { desk, everything, tablesOf } from '../definitions.js';

const format = (text: string) => formatDefinition(text).text!;
const examples = readdirSync('examples', { recursive: true, encoding: 'utf8' }).filter((path) =>
  path.endsWith('.carrel'),
);

test.each(examples)('%s is formatted', (path) => {
  const text = readFileSync(join('examples', path), 'utf8');
  expect(format(text)).toBe(text);
});

test('a ragged definition is laid out, and its comments stay where they were', () => {
  const ragged = `

system S  type A=number (2)in -3 .. 5
type B = date
// About F
file F# 1{

header{key#1 id:A // the key   
/**
* Its name.
*/
#10 題名:text


/** Born. */ #11 né:B #12 more:flag
// the end

}index I(id,né)}
steps Go( a:number,b : F ){}
transaction T@1 -1 on F{input id-né ?/more
for f in F
where f . id> -( 1 )and not(more){output{a="{ f.id }, {left( "x",1 )}"}
as "x"}
}`;
  expect(format(ragged)).toBe(`system S

type A = number(2) in -3..5
type B = date

// About F
file F #1 {
  header {
    key #1 id : A // the key
    /**
     * Its name.
     */
    #10 題名  : text

    /** Born. */ #11 né    : B
    #12 more  : flag
    // the end
  }
  index I (id, né)
}

steps Go(a: number, b: F) {}

transaction T @1-1 on F {
  input id - né? / more
  for f in F
    where f.id > -(1) and not (more) {
    output { a = "{f.id}, {left("x", 1)}" }
      as "x"
  }
}
`);
});

test('however a definition is spaced, formatting keeps its tables and comments, and a second time changes nothing', async () => {
  const { leaves } = Revision.of(everything);
  const tables = await tablesOf(everything);
  const gap = fc.constantFrom(' ', ' ', ' ', ' ', '\t  ', '\n', '\n\n\n ', ' // c\n', '\n/* c */ ', ' /* c\n * c */');
  const comments = (text: string) => text.match(/\/\/ c|\/\* c/g);
  const check = async (gaps: string[]) => {
    const inString = ({ astNode }: (typeof leaves)[number]) => {
      for (let node: typeof astNode | undefined = astNode; node; node = node.$container)
        if (node.$type === 'Template') return true;
      return false;
    };
    const text = leaves.map((leaf, at) => leaf.text + (inString(leaf) ? ' ' : gaps[at % gaps.length])).join('');
    const once = format(text);
    expect(await tablesOf(once)).toEqual(tables);
    expect(comments(once)).toEqual(comments(text));
    expect(format(once)).toBe(once);
  };
  await fc.assert(fc.asyncProperty(fc.array(gap, { minLength: 1, maxLength: 97, size: 'max' }), check), {
    seed: 1971,
    numRuns: 30,
    endOnFailure: true,
  });
}, 60_000);

describe('carrel format', () => {
  const untidy = desk.replace('#10 name      :', '#10 name:');

  function saved(content: string | Uint8Array, name = 'desk.carrel') {
    const path = join(scratchFolder(), name);
    writeFileSync(path, content);
    return path;
  }

  test('--check names the first line and changes nothing', () => {
    const path = saved(untidy);
    expect(carrel(['format', '--check', path])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${path}:20:`),
    });
    expect(readFileSync(path, 'utf8')).toBe(untidy);
  });

  test('a file keeps its encoding and line ends, and a broken one is left as it is', () => {
    const savings = [
      (text: string) => Buffer.from(text),
      (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
      (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
      (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    ];
    const paths = savings.map((save) => saved(save(untidy)));
    const broken = saved('system   S file');
    expect(carrel(['format', broken, ...paths])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`${broken}:1:`),
    });
    expect(paths.map((path) => readFileSync(path))).toEqual(savings.map((save) => save(desk)));
    expect(readFileSync(broken, 'utf8')).toBe('system   S file');
  });

  test('what carrel init writes is formatted', () => {
    const inputs = [
      [],
      ['--from', 'examples/desk/sample/Items.csv'],
      ['--from', saved('題名,Année,in\nÉmile,1762,x\n', 'b.csv')],
    ];
    const paths = inputs.map((flags) => saved(succeed(['init', '-o', '-', ...flags])));
    expect(succeed(['format', '--check', ...paths])).toBe('');
  });
});
