import type { Command } from 'commander';
import type { HistoryFlags } from '../actions/history.js';
import { commandOnDefinition, examples, storeFlags, wholeNumber, type StoreFlags } from '../flags.js';

const entryNumber = wholeNumber(1, Number.MAX_SAFE_INTEGER);

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'history'))
    .argument('[file]', 'only the changes to this file of the definition, such as Readers or Readers.Ledger')
    .argument('[key...]', 'only the changes to the record with these keys')
    .summary('list who changed what, and when')
    .description('List the entries of the history, newest first. It can run while another process writes.')
    .option('--limit <entries>', 'list no more than so many', entryNumber)
    .option('--json', 'write one line of JSON for each entry')
    .addHelpText(
      'after',
      examples('carrel history circulation.carrel --limit 20', 'carrel history circulation.carrel Readers R1001'),
    )
    .action(async (definition: string, file: string | undefined, key: string[], flags: HistoryFlags) => {
      await (await import('../actions/history.js')).historyAction(definition, file, key, flags);
    });

  storeFlags(commandOnDefinition(program, 'undo'))
    .argument('<number>', 'an entry, as `carrel history` lists it', entryNumber)
    .summary('put back the records that one entry changed')
    .description('Undo an entry of the history, unless one of its records has changed since or a rule would break.')
    .addHelpText('after', examples('carrel undo circulation.carrel 412'))
    .action(async (definition: string, number: number, flags: StoreFlags) => {
      await (await import('../actions/history.js')).undoAction(definition, number, flags);
    });

  storeFlags(commandOnDefinition(program, 'forget'))
    .argument('<file>', 'a file of the definition, such as Readers')
    .argument('<key...>', "the record's keys")
    .summary("remove one record's past from the history")
    .description(
      "Erase from the history every change to a record, and its key wherever other records named it. This can't be undone.",
    )
    .addHelpText('after', examples('carrel forget circulation.carrel Readers R1001'))
    .action(async (definition: string, file: string, key: string[], flags: StoreFlags) => {
      await (await import('../actions/history.js')).forgetAction(definition, file, key, flags);
    });
}
