import type { Command } from 'commander';
import { commandOnDefinition, examples, storeFlags, type StoreFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'restore'))
    .argument('<from>', 'a backup folder (for its newest generation), one generation, or a 1968 image or tape')
    .summary('replace the data with a backup')
    .description('Check a backup, and then put it in place of all the data, even where that is damaged.')
    .addHelpText(
      'after',
      examples('carrel restore desk.carrel backups', 'carrel restore desk.carrel backups/generation-7 --data copy'),
    )
    .action(async (definition: string, from: string, flags: StoreFlags) => {
      await (await import('../actions/restore.js')).restoreAction(definition, from, flags);
    });
}
