import type { Command } from 'commander';
import { commandOnDefinition, examples, storeFlags, type StoreFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'reorganize'))
    .summary('make the store as small as it can be')
    .description('Merge all additions into new blocks. The store also does this by itself, a part at a time.')
    .addHelpText('after', examples('carrel reorganize desk.carrel'))
    .action(async (definition: string, flags: StoreFlags) => {
      await (await import('../actions/reorganize.js')).reorganizeAction(definition, flags);
    });
}
