import type { Command } from 'commander';
import { counted } from '../../runtime/wording.js';
import { examples } from '../flags.js';

export function register(program: Command): void {
  program
    .command('check')
    .summary('find the mistakes in a definition')
    .description('Find the mistakes in a definition. Each is shown at its place.')
    .argument('<def>', 'a .carrel file')
    .addHelpText('after', examples('carrel check desk.carrel'))
    .action(async (definition: string) => {
      const [{ compileText }, { readDefinition }, { print, say }] = await Promise.all([
        import('../compiler.js'),
        import('../definition.js'),
        import('../output.js'),
      ]);
      const { tables, warnings } = await compileText(readDefinition(definition), definition);
      for (const warning of warnings) say(warning);
      const parts = [
        counted(tables.files.length, 'file'),
        counted(tables.transactions.length, 'transaction'),
        counted(tables.reports.length, 'report'),
      ];
      await print(`${definition} is sound: ${parts.join(', ')}.\n`);
    });
}
