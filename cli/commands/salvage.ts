import type { Command } from 'commander';
import { commandOnDefinition, examples, storeFlags, type StoreFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'salvage'))
    .argument('[to]', 'a new folder for the salvaged store (default: the data folder, with .salvaged added)')
    .summary('copy what can be read of damaged data')
    .description(
      'Copy all that can still be read into a new store, and list what cannot. The damaged one is not changed.',
    )
    .addHelpText(
      'after',
      examples('carrel salvage desk.carrel', 'carrel salvage desk.carrel rescued --data Desk.data/damaged-1'),
    )
    .action(async (definition: string, to: string | undefined, flags: StoreFlags) => {
      await (await import('../actions/salvage.js')).salvageAction(definition, to, flags);
    });
}
