import type { Command } from 'commander';
import { examples } from '../flags.js';

export function register(program: Command): void {
  program
    .command('format')
    .summary('tidy the layout of a definition')
    .description('Indent a definition and align its fields, in place. Comments and line breaks are kept.')
    .argument('<def...>', '.carrel files')
    .option('--check', 'change nothing, and fail if a file is not formatted')
    .addHelpText('after', examples('carrel format desk.carrel', 'carrel format desk.carrel --check'))
    .action(async (definitions: string[], flags: { check?: boolean }) =>
      (await import('../actions/format.js')).formatAction(definitions, flags),
    );
}
