import { InvalidArgumentError, Option, type Command } from 'commander';
import { reportFormats } from '../../runtime/printing/format-names.js';
import type { ReportFlags } from '../actions/report.js';
import { commandOnDefinition, examples, memoryFlag, outputFlag, storeFlags } from '../flags.js';
import { withoutSingleQuotes } from '../shell-slips.js';

function parameter(argument: string, before: Record<string, string> = {}): Record<string, string> {
  const text = withoutSingleQuotes(argument);
  const split = text.indexOf('=');
  if (split < 1) throw new InvalidArgumentError('Give a name and a value, such as first=2027-01-04.');
  return { ...before, [text.slice(0, split).trim()]: text.slice(split + 1) };
}

export function register(program: Command): void {
  storeFlags(commandOnDefinition(program, 'report'))
    .summary('print a report')
    .description('Print a report. It can run while another process writes.')
    .argument('<name>', 'the report')
    .option(
      '--with <name=value>',
      'a parameter, in double quotes if it has a space or comma; repeat it for each',
      parameter,
    )
    .addOption(new Option('--format <format>', "(default: by the output's name, or text)").choices(reportFormats))
    .addOption(outputFlag())
    .option(
      '--font <file>',
      'a font for a script that the PDF fonts lack or cannot join; may be repeated',
      (file, before: string[] = []) => [...before, file],
    )
    .addOption(memoryFlag())
    .addHelpText('after', examples('carrel report desk.carrel Catalogue -o catalogue.pdf'))
    .action(async (definition: string, name: string, flags: ReportFlags) => {
      await (await import('../actions/report.js')).reportAction(definition, name, flags);
    });
}
