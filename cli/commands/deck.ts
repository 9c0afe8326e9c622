import type { Command } from 'commander';
import type { DeckFlags } from '../actions/deck.js';
import { clockFlags, commandOnDefinition, dataFlag, examples, memoryFlag } from '../flags.js';

export function register(program: Command): void {
  clockFlags(commandOnDefinition(program, 'deck'))
    .summary('run a job in the Durham command language')
    .description(
      'Run a job written for the Durham Library File Processing System of 1971. Lists go to standard output. ' +
        "The exit status is the job's highest completion code: 0, 4, 6, 8 or 12.",
    )
    .argument('<job>', "the job's cards, one to a line; - for standard input")
    .addOption(dataFlag('the folder of the data sets (default: $CARREL_DATA, or SYSTEM.data beside the definition)'))
    .option('--encoding <name>', 'of the job, and of data sets that are not UTF-8 (default: found from each file)')
    .addOption(memoryFlag())
    .addHelpText('after', examples('carrel deck durham.carrel jobs/tour.job --data sets'))
    .action(async (definition: string, job: string, flags: DeckFlags) => {
      process.exitCode = await (await import('../actions/deck.js')).deckAction(definition, job, flags);
    });
}
