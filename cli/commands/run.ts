import { createReadStream } from 'node:fs';
import type { Command } from 'commander';
import { commandOnDefinition, storeFlags, wholeNumber, type StoreFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'run'))
    .argument('[input]', 'a file of requests (default: standard input)')
    .option('--json', 'one JSON request a line, and one answer a line')
    .option('--library <number>', 'the library that is sending', wholeNumber(0, 999_999))
    .action(async (definition: string, input: string | undefined, flags: StoreFlags & { library?: number }) => {
      const [{ withLibrary }, { answerJsonLines }, { print }] = await Promise.all([
        import('../library.js'),
        import('../../runtime/library/json-lines.js'),
        import('../output.js'),
      ]);
      await withLibrary(definition, flags, 'write', async (library) => {
        for await (const answers of answerJsonLines(
          library,
          input ? createReadStream(input) : process.stdin,
          flags.library,
        )) {
          if (answers.some((answer) => !answer.ok && answer.error === 'invalid')) process.exitCode = 1;
          await print(answers.map((answer) => `${JSON.stringify(answer)}\n`).join(''));
        }
      });
    });
}
