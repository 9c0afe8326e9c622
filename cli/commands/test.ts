import type { Command } from 'commander';
import { examples } from '../flags.js';

export function register(program: Command): void {
  program
    .command('test')
    .summary("run a definition's scenarios")
    .description(
      'Run each scenario of a definition on an empty store in memory, and show what differs at its line. No stored data is read or changed.',
    )
    .argument('<def>', 'a .carrel file')
    .option('--only <words>', 'run only the scenarios that have these words in their titles')
    .addHelpText('after', examples('carrel test desk.carrel', 'carrel test desk.carrel --only "overdue"'))
    .action(async (definition: string, flags: { only?: string }) => {
      await (await import('../actions/test.js')).testDefinition(definition, flags);
    });
}
