/** The file that stands in for the line printer. Output is added to its end. */
import { appendFile } from 'node:fs/promises';
import { cannot, systemCause } from '../../runtime/node/system-errors.js';
import { print, say } from '../output.js';

/** A file that was named is tried at once. The default one is made only if something is printed. */
export async function openPrinter(named: string | undefined, system: string): Promise<(text: string) => Promise<void>> {
  const path = named ?? `${system}.printer.txt`;
  let announced = named !== undefined;
  if (named !== undefined) {
    await appendFile(path, '').catch((cause: unknown) => {
      throw cannot('input', `write ${path}`, cause);
    });
  }
  return async (text) => {
    try {
      await appendFile(path, text);
      if (!announced) say(`Printing to ${path}`);
      announced = true;
    } catch (cause) {
      // The transactions are already stored, so their answers must reach someone.
      say(`Cannot write ${path}: ${systemCause(cause)}. Its output follows here instead`);
      process.exitCode = 1;
      await print(text);
    }
  };
}
