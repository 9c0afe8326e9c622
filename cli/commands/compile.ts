import type { Command } from 'commander';
import { commandOnDefinition, examples, outputFlag } from '../flags.js';

export function register(program: Command): void {
  commandOnDefinition(program, 'compile')
    .summary('write the tables as JSON')
    .description('Write the tables as JSON. Every command that works on data takes them in place of the definition.')
    .addOption(outputFlag())
    .addHelpText('after', examples('carrel compile desk.carrel -o desk.json'))
    .action(async (definition: string, flags: { output?: string }) => {
      const [{ loadTables }, { writeOutput }] = await Promise.all([import('../definition.js'), import('../output.js')]);
      const { toJsonForm } = await import('../../runtime/tables/json-form.js');
      await writeOutput([`${JSON.stringify(toJsonForm(await loadTables(definition)), undefined, 2)}\n`], flags.output);
    });
}
