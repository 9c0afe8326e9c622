import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { example, serve } from '../server/server.js';
import { program, scratchFolder } from '../support/environment.js';
import { chromiumPath, field, lastPrinted, link, press, useServedPages } from './pages.js';

const pdftoppm = program('pdftoppm');
const zbarimg = program('zbarimg');

describe.skipIf(!chromiumPath || !pdftoppm || !zbarimg)('printing from the page', () => {
  const open = useServedPages();

  test('a title’s labels come out on one sheet of A4, with barcodes that scan', async () => {
    const page = await open(`${(await serve(example('circulation'))).url}/#/files/Titles/2`);
    await link(page, 'Barcode and spine labels').click();
    expect(await field(page, 'titleNumber').inputValue()).toBe('2');
    await press(page, 'Print');
    await lastPrinted(page).toContain('The Secret Garden');

    const cwd = scratchFolder();
    const pdf = await page.pdf({ path: join(cwd, 'labels.pdf'), preferCSSPageSize: true });
    expect(pdf.toString('latin1')).toMatch(/MediaBox \[0 0 59[45][.\d]* 84[12]/);
    spawnSync(pdftoppm!, ['-r', '200', '-gray', 'labels.pdf', 'sheet'], { cwd });
    const sheets = readdirSync(cwd).filter((name) => name.startsWith('sheet'));
    const { stdout } = spawnSync(zbarimg!, ['--nodbus', '-q', '--raw', ...sheets], { cwd, encoding: 'utf8' });
    expect([sheets.length, ...stdout.trim().split('\n').sort()]).toEqual([1, 'B1002', 'B1003']);
  });
});
