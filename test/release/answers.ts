/** Puts a released example through a build of Carrel, by its command and its public API alone. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { carrel, commandPath } from '../support/command.js';

export const api = await import(pathToFileURL(join(dirname(commandPath), 'index.js')).href);

export function releasedExample(folder: string) {
  const definition = readdirSync(folder).find((name) => name.endsWith('.carrel'))!;
  const { today, library } = JSON.parse(readFileSync(join(folder, 'demo.json'), 'utf8'));
  const run = (data: string, command: string, ...rest: string[]) => {
    const { status, stdout } = carrel([command, definition, ...rest, '--data', data, '--today', today], {
      cwd: folder,
    });
    return `=== ${command} ${rest.join(' ')}\n${stdout}exit ${status}\n`;
  };
  return {
    definition: join(folder, definition),

    /** Loads the sample into `data`, and runs the script and any jobs. */
    work(data: string): string {
      const jobs = existsSync(join(folder, 'jobs')) ? readdirSync(join(folder, 'jobs')).sort() : [];
      return [
        run(data, 'import', 'sample'),
        run(data, 'run', 'demo.txt', ...(library === undefined ? [] : ['--library', `${library}`])),
        ...jobs.filter((job) => job.startsWith('tour')).map((job) => run(`${data}.decks`, 'deck', `jobs/${job}`)),
      ].join('');
    },

    /** Every record and every report. */
    async contents(tables: any, data: string): Promise<string> {
      const opened = await api.open(tables, { data, today });
      let contents = `=== verify\n${JSON.stringify(await opened.verify())}\n`;
      for (const { name, detail } of tables.files) {
        for (const file of detail ? [name, `${name}.${detail.name}`] : [name])
          contents += `=== export ${file}\n${await text(opened.export(file))}`;
      }
      for (const { name } of tables.reports) contents += `=== report ${name}\n${await text(opened.report(name))}`;
      await opened.close();
      return contents;
    },
  };
}
