import type { Command } from 'commander';
import { clockFlags, dataFlag, examples, type StoreFlags } from '../flags.js';

export function register(program: Command): void {
  clockFlags(program.command('demo'))
    .summary('see an example at work')
    .description("Load an example's sample, run its script of terminal messages, and print its reports.")
    .argument('[example]', 'its name; the demo ends with a list of them')
    .addOption(dataFlag('keep the data in this new folder or postgres:// database (default: nothing is kept)'))
    .addHelpText('after', examples('carrel demo', 'carrel demo film-network --data films.data'))
    .action(async (example: string | undefined, flags: StoreFlags) =>
      (await import('../actions/demo.js')).demoAction(example, flags),
    );
}
