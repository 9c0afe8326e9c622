import type { Command } from 'commander';
import { clockFlags, dataFlag, examples, type StoreFlags } from '../flags.js';
import { portNumber, serveDefaults } from './serve.js';

export function register(program: Command): void {
  clockFlags(program.command('demo'))
    .summary('see an example at work')
    .description("Load an example's sample, run its script of terminal messages, and print its reports.")
    .argument('[example]', 'its name; the demo ends with a list of them')
    .addOption(dataFlag('keep the data in this new folder or postgres:// database (default: nothing is kept)'))
    .option('--serve', 'open its desk in place of the script, to try in a browser')
    .option('--port <number>', 'for --serve; 0 takes any that is free', portNumber, serveDefaults.port)
    .addHelpText('after', examples('carrel demo', 'carrel demo --serve', 'carrel demo film-network --data films.data'))
    .action(async (example: string | undefined, flags: StoreFlags & { serve?: boolean; port: number }) => {
      const { demoAction, serveDemoAction } = await import('../actions/demo.js');
      await (flags.serve ? serveDemoAction(example, { ...serveDefaults, ...flags }) : demoAction(example, flags));
    });
}
