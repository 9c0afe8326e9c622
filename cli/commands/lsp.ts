import { Option, type Command } from 'commander';

export function register(program: Command): void {
  program
    .command('lsp')
    .summary('serve an editor')
    .description(
      'Run the language server on standard input and output. An editor starts this; docs/editor.md says how.',
    )
    .option('--stdio', 'accepted because many editors pass it; there is no other way to connect')
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .action(async () => (await import('../actions/lsp.js')).lspAction());
}
