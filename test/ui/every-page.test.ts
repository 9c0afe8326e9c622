import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { example, serve, type Server } from '../server/server.js';
import { succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import {
  chromiumPath,
  content,
  heading,
  lastPrinted,
  latest,
  link,
  press,
  region,
  says,
  scan,
  useServedPages,
} from './pages.js';

const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Opens a page, and waits until it has its heading and has had the answers that it asked for. */
async function visit(page: Page, address: string) {
  await page.evaluate(async (hash) => {
    const watched = window as unknown as { asking?: number };
    if (watched.asking === undefined) {
      const { fetch } = window;
      watched.asking = 0;
      window.fetch = (...request) => (watched.asking!++, fetch(...request).finally(() => watched.asking!--));
    }
    const before = document.querySelector('.page h1');
    location.hash = hash;
    for (let calm = 0; calm < 3;) {
      await new Promise(requestAnimationFrame);
      const isDrawn = !before?.isConnected && document.querySelector('.page h1') !== null;
      calm = isDrawn && watched.asking === 0 && !document.querySelector('[aria-busy=true]') ? calm + 1 : 0;
    }
  }, address);
}

async function addressesOf(server: Server) {
  const { transactions, files, reports } = (await server.post('/views/outline')).body;
  const found: string[] = [];
  for (const { name } of files) {
    const [record] = (await server.post('/views/table', { file: name, limit: 1 })).body.records;
    found.push(`/files/${name}`, `/new/${name}`);
    if (record) found.push(`/files/${name}/${record.keys.map(encodeURIComponent).join('/')}`);
  }
  const tasks = transactions.filter(({ code }: any) => code).map(({ name }: any) => `/do/${name}`);
  return [...found, ...tasks, ...reports.map(({ name }: any) => `/reports/${name}`), '/'];
}

describe.skipIf(!chromiumPath)('every page', { timeout: 300_000 }, () => {
  const open = useServedPages();

  async function expectSensible(server: Server) {
    const page = await open(server.url, { viewport: { width: 390, height: 800 } });
    await heading(page).waitFor();
    for (const address of await addressesOf(server)) {
      await visit(page, address);
      const shown = await content(page).evaluate((element: HTMLElement) => ({
        text: element.innerText,
        faults: element.querySelectorAll('[role=alert]').length,
        isTooWide: element.scrollWidth > element.clientWidth,
      }));
      expect({ address, ...shown }).toMatchObject({ address, faults: 0, isTooWide: false });
      expect(shown.text, address).not.toMatch(
        /no such (page|record)|undefined|\[object|NaN|@\d+-\d+|JSON|\w\.(add|change)\b/,
      );
    }
    return page;
  }

  test.each(readdirSync('examples'))('of %s is in people’s words, and fits a phone', async (name) => {
    const folder = scratchFolder();
    cpSync(join('examples', name), folder, { recursive: true, filter: (path) => !path.endsWith('.data') });
    const definition = join(folder, `${name}.carrel`);
    succeed(['import', definition, join(folder, 'sample')]);
    const { today } = JSON.parse(readFileSync(join(folder, 'demo.json'), 'utf8'));
    await expectSensible(await serve(definition, ['--today', today]));
  });

  test('of a definition that was guessed from a spreadsheet is so too', async () => {
    const cwd = scratchFolder();
    writeFileSync(
      join(cwd, 'shelf.csv'),
      'Book Title,Author,Date Acquired,Cost\nEmma,Austen,2020-03-01,4.50\nKim,Kipling,2021-11-30,12.00\n',
    );
    succeed(['init', 'shelf.carrel', '--from', 'shelf.csv'], { cwd });
    const [, file] = /^file (\w+)/m.exec(readFileSync(join(cwd, 'shelf.carrel'), 'utf8'))!;
    succeed(['import', 'shelf.carrel', file, 'shelf.csv'], { cwd });
    const page = await expectSensible(await serve(join(cwd, 'shelf.carrel')));
    await scan(page, 'kim');
    await link(page, /^Kim/).click();
    await says(region(page, 'Details'), /Book titleKimAuthorKiplingDate acquired30 Nov 2021Cost12.00/i);
  });

  test('keeps markup in values and labels as text', async () => {
    const markup = `<img src=x onerror=alert(1)><style>*{display:none}</style><b style="color:red">`;
    const definition = join(scratchFolder(), 'marked.carrel');
    writeFileSync(
      definition,
      `system Marked { history 9 days }
      /** ${markup} */
      file Notes #1 label ${JSON.stringify(markup.slice(0, 28))} {
        header {
          key #1 mark : text(100) label "<i>Mark</i>"
          #10 name : text(100)
          #11 other : text(100) optional references Notes
        }
      }
      transaction Echo @1-1 on Notes label "<i>Echo</i>" {
        input mark
        let note = find Notes[mark] else refuse "No {mark}"
        change note { other = mark }
        output { note.name } as "It is {note.name}"
      }
      report All of Notes { page 20 lines 120 columns
        line { at 1 name } }`,
    );
    const server = await serve(definition);
    const key = `${markup}/?#%`;
    await server.post('/run/Notes.add', { mark: key, name: markup });
    const page = await open(`${server.url}/#/do/Echo`);
    const expectNoMarkup = async () => expect(await page.locator('img, .desk i, .desk b, body style').count()).toBe(0);
    await heading(page).waitFor();
    await scan(page, key);
    await says(latest(page), `It is ${markup}`);
    await page.keyboard.press('F9');
    await lastPrinted(page).toContain(`It is ${markup}`);
    await expectNoMarkup();
    for (const address of [...(await addressesOf(server)), '/history', `/search?q=onerror`]) {
      await visit(page, address);
      await expectNoMarkup();
    }
    await link(page, markup).click();
    await page.reload();
    await says(region(page, 'Details'), `<i>Mark</i>${key}Name${markup}`);
    await visit(page, '/reports/All');
    await says(page.locator('.sheets pre'), markup);
  });

  test('has nothing that axe finds serious, in light or dark', async () => {
    const found: string[] = [];
    async function audit(page: Page, what: string) {
      for (const colorScheme of ['light', 'dark'] as const) {
        await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
        // Only the colours differ in the dark.
        const options = colorScheme === 'dark' ? { runOnly: ['color-contrast', 'link-in-text-block'] } : {};
        const { violations } = await page.evaluate<any>(
          `axe.run(${JSON.stringify({ ...options, resultTypes: ['violations'] })})`,
        );
        for (const { id, impact, nodes } of violations)
          if (impact === 'serious' || impact === 'critical')
            found.push(`${what}, ${colorScheme}: ${id} at ${nodes[0].html}`);
      }
    }
    async function openExample(name: string) {
      const page = await open((await serve(example(name))).url);
      await says(page.locator('.home'), /\d/);
      await page.evaluate(axeSource);
      return page;
    }

    const page = await openExample('circulation');
    await audit(page, 'home');
    await visit(page, '/do/CheckOut');
    await scan(page, 'R301', 'B1003', 'B1001', 'R101', 'B1', 'B1005');
    await says(latest(page), 'is due');
    await audit(page, 'the counter');
    for (const address of [
      '/files/Loans?has.card=a',
      '/search?q=garden',
      '/reports/Cards',
      '/new/Readers',
      '/history',
      '/files/Readers/R201',
    ]) {
      await visit(page, address);
      await audit(page, address);
    }
    await press(page, 'Edit');
    await page.getByRole('combobox', { name: 'Search or scan' }).fill('re');
    await audit(page, 'editing, under suggestions');
    await press(page, 'Delete');
    await audit(page, 'a dialog');

    const equipment = await openExample('equipment');
    for (const address of ['/files/Models/CAM', '/do/BookRoom?kind=EDIT']) {
      await visit(equipment, address);
      await equipment.locator('.booking').first().waitFor();
      await audit(equipment, address);
    }
    expect(found).toEqual([]);
  });
});
