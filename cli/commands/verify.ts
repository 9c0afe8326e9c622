import type { Command } from 'commander';
import { commandOnDefinition, examples, storeFlags, type StoreFlags } from '../flags.js';

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'verify'))
    .summary('check the stored data')
    .description('Check every block, record, index, reference and booking. It can run while another process writes.')
    .addHelpText('after', examples('carrel verify desk.carrel'))
    .action(async (definition: string, flags: StoreFlags) => {
      await (await import('../actions/verify.js')).verifyAction(definition, flags);
    });
}
