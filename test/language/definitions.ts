/** Small definitions for the language's tests, and ways to compile them. */
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { compileDefinition, type CompileOptions } from '../../language/compiler/compile.js';
import type { Tables } from '../../runtime/tables/tables.js';

export const desk = readFileSync(new URL('../../examples/desk/desk.carrel', import.meta.url), 'utf8');
export const everything = readFileSync(new URL('fixtures/everything.carrel', import.meta.url), 'utf8');

export async function tablesOf(text: string, options?: CompileOptions): Promise<Tables> {
  const { tables, diagnostics } = await compileDefinition(text, options);
  expect(diagnostics).toEqual([]);
  return tables!;
}

const library = `system Test
type Condition = code { N "new", G "good", Worn "worn" }
calendar Van #1 { open Mon..Fri }
file Members #14 { header { key #1 member : number(6) #10 name : text(60) #11 fines : money default 0 } }
file Items #17 {
  header {
    key #1 id : number(6)
    #10 title : text(20) filing title
    #11 authors : text(80) repeated
    #12 copies : number(2) in 0..15 default 1
    #13 condition : Condition default "G"
    #14 weight : decimal(6, 3) optional
    #15 secret : text(5) optional internal hidden
  }
  detail Loan { key #6 ref : number(9) auto #50 member : number(6) #51 copy : number(2) #52 out : date #53 back : date }
  io { #70 wanted : date #71 remark : text(9) dropped }
  schedule { copies = copies, copy = copy, from = out, until = back }
}
`;

/** Declarations beside a small library. */
export const declaring = (text: string): string => `${library}${text}`;

/** The fields of a header, after its key. */
export const withFields = (text: string): string => declaring(`file F #1 { header { key #1 k : number(3) ${text} } }`);

/** The members of a file after a header of `k`, `n`, `t` and the repeated `r`. */
export const withMembers = (text: string): string =>
  declaring(
    `file F #1 { header { key #1 k : number(3) #10 n : number(2) #11 t : text #12 r : text repeated } ${text} }`,
  );

/** Steps that have the inputs `id`, `member`, `wanted` and `title`, in slots 0 to 3, and `item` in slot 4. */
export const withSteps = (text: string, beside = ''): string =>
  declaring(`transaction T @17-1 on Items {
  input id / member / wanted / title
  let item = find Items[id] else refuse "No"
  ${text}
}
${beside}`);

export const withReport = (text: string): string => declaring(`report R of Items { ${text} }`);

export const withCalendar = (text: string): string => `system Test calendar C #1 { ${text} }`;
