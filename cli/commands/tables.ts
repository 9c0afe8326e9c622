import type { Command } from 'commander';
import { commandOnDefinition, examples } from '../flags.js';

export function register(program: Command): void {
  commandOnDefinition(program, 'tables')
    .summary('show the tables, laid out for reading')
    .description('Show the field descriptors, message maps, calendars, orders and codes that the runtime obeys.')
    .addHelpText('after', examples('carrel tables desk.carrel | more'))
    .action(async (definition: string) => {
      const [{ loadTables }, { print }, { describeTables }] = await Promise.all([
        import('../definition.js'),
        import('../output.js'),
        import('../../runtime/printing/describe-tables.js'),
      ]);
      await print(describeTables(await loadTables(definition)));
    });
}
