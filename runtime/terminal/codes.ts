/** How a terminal names a transaction: `@17-73`, `@Book` or `@Items.add`. */
import type { Procedure } from '../transactions/procedure.js';

type Procedures = ReadonlyMap<string, Procedure>;

/** `17-73`. Maintenance has no code. */
export function codeOf({ file, function: number }: Procedure): string | undefined {
  return number === undefined ? undefined : `${file}-${number}`;
}

/** `@17-73 Book`, or `@Items.add`. */
export function titleOf(procedure: Procedure): string {
  const code = codeOf(procedure);
  return code ? `@${code} ${procedure.name}` : `@${procedure.name}`;
}

/** Case counts only where it tells two names apart. */
export function procedureFor(procedures: Procedures, typed: string): Procedure | undefined {
  const code = /^(\d+)\s*-\s*(\d+)$/.exec(typed);
  const all = [...procedures.values()];
  if (code) return all.find((each) => each.file === Number(code[1]) && each.function === Number(code[2]));
  const name = typed.normalize('NFC');
  const lowered = name.toLowerCase();
  return procedures.get(name) ?? all.find((each) => each.name.toLowerCase() === lowered);
}
