import { expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';

const people = `system S
file People #1 {
  header {
    key #1 id : number(3)
    #10 name : text(20)
    #11 pin : text(4) optional hidden
    #12 pay : money hidden
    #13 old : text(4) repeated hidden
    group login { #14 user : text(8) #15 word : text(8) hidden }
  }
}
`;

const inSteps = (steps: string, beside = ''): string =>
  `transaction T @1-1 on People { input id / pin let p = find People[id] else refuse "No" ${steps} } ${beside}`;
const inReport = (members: string): string => `report R of People { ${members} }`;

async function warningsOf(declarations: string): Promise<string[]> {
  const { diagnostics } = await compileDefinition(people + declarations);
  return diagnostics.map(({ code, message }) => `${code}: ${message}`);
}

test.each([
  [inSteps('output { x = p.pin else "none" }'), 'pin', 'the answer.'],
  [inSteps('output { x = if id > 1 then "" else upper(p.pin) }'), 'pin', 'the answer.'],
  [inSteps('output { x = -p.pay * 12 }'), 'pay', 'the answer.'],
  [inSteps('output { x = max(q.pay for q in People) }'), 'pay', 'the answer.'],
  [inSteps('output { x = p.login }'), 'word', 'the answer.'],
  [inSteps('output { id } as "{p.pin}"'), 'pin', 'the answer at a terminal'],
  [inSteps('let a = p.pin let b = "{a}" output { b }'), 'pin', 'the answer.'],
  [inSteps('for one in p.old { output { one } }'), 'old', 'the answer.'],
  [inSteps('output { x = find first one in p.old }'), 'old', 'the answer.'],
  [inSteps('require p.pin = pin else refuse "{pin} is wrong"'), 'pin', 'the refusal'],
  [inSteps('change p { name = p.pin }'), 'pin', "'name', which is not hidden"],
  [inSteps('do A(p.pin)', 'steps B(b: text) { refuse "{b}" } steps A(a: text) { do B(a) }'), 'pin', 'the refusal'],
  [inSteps('print R { x = p.pin }', inReport('parameter x : text heading "{x}"')), 'pin', 'the report'],
  [inReport('line { at 1 pin }'), 'pin', 'the report'],
  [inReport('let x = pay * 2 total "{sum(x)}"'), 'pay', 'the report'],
  [inReport('order by old line "{filedUnder}"'), 'old', 'the report'],
  [inReport('group by pin { heading "Next" }'), 'pin', "the report's CSV"],
])('warns of %s', async (declarations, field, destination) => {
  expect(await warningsOf(declarations)).toEqual([
    expect.stringContaining(`hidden-shown: '${field}' is hidden, but this puts its value in ${destination}`),
  ]);
});

test.each([
  inSteps('require p.pin = pin else refuse "Wrong"'),
  inSteps('output { right = p.pin = pin, set = p.pin is present }'),
  inSteps('let x = p.pin output { y = if x = pin then "yes" else "no" }'),
  inSteps('output { n = count(q in People where q.pin = pin) }'),
  inSteps('change p { pin, old = p.pin }'),
  inSteps('do A(p.pin, p.name)', 'steps A(a: text, b: text) { if a = "1" { output { b } } }'),
  inReport('where pay > 0 order by pin line if pin is absent "{name}"'),
])('says nothing of %s', async (declarations) => {
  expect(await warningsOf(declarations)).toEqual([]);
});

test('a hidden subfield of a group is said to be left out', async () => {
  expect(await warningsOf(inSteps('output { p.login }'))).toEqual([
    "hidden-output: 'word' is hidden, so it is left out of the answer.",
  ]);
});
