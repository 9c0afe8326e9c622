/** Installs the .vsix in a real VS Code, and uses it on the desk example. Screenshots go to the folder that is named. */
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { chromium, type Locator, type Page } from 'playwright-core';
import { startCodeServer } from './code-server.js';

const shots = resolve(process.argv[2] ?? join(tmpdir(), 'carrel-extension-screenshots'));
const settings = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'remote.autoForwardPorts': false,
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'files.autoSave': 'off',
};

/** The second scenario is meant to fail. */
const withScenarios = `system Shelf

file Books #1 { header { key #1 id : number(6) auto #10 title : text } }

scenario "Books are numbered from 1" {
  run Books.add { title = "Emma" } gives { id = 1 }
}

scenario "Books are numbered from 7" {
  run Books.add { title = "Emma" } gives { id = 7 }
}
`;

async function use(page: Page): Promise<void> {
  const { keyboard } = page;
  const line = (text: string | RegExp): Locator => page.locator('.view-line').filter({ hasText: text }).first();
  const preview = page.frameLocator('iframe.webview').frameLocator('iframe');

  async function step(name: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
      console.log(`✓ ${name}`);
    } catch (error) {
      // The screenshot should show what VS Code had to say.
      await page.locator('#status\\.notifications').click();
      throw error;
    } finally {
      await page.screenshot({ path: join(shots, `${name.replaceAll(' ', '-')}.png`) });
    }
  }

  async function goTo(place: string): Promise<void> {
    await page.locator('.tab', { hasText: /^desk\.carrel/ }).click();
    await keyboard.press('Control+G');
    await page.locator('.quick-input-widget input').fill(`:${place}`);
    await page.locator('.quick-input-list', { hasText: 'Go to line' }).waitFor();
    await keyboard.press('Enter');
  }

  /** Clicks the lens above the declaration that starts so, on that line. */
  async function follow(lineNumber: number, declaration: string): Promise<void> {
    await goTo(String(lineNumber));
    // VS Code renews a lens a moment after it scrolls into view, and until then its command is stale.
    await page.waitForTimeout(2000);
    const { x, y } = (await line(declaration).boundingBox())!;
    await page.mouse.click(x + 12, y - 8);
  }

  await step('colours and lenses', async () => {
    await page.getByRole('treeitem', { name: 'desk.carrel' }).dblclick({ timeout: 120_000 });
    await page.locator('.codelens-decoration', { hasText: 'Show tables' }).waitFor({ timeout: 120_000 });
    await keyboard.press('Control+B');
    const colours = await line('key #1 member')
      .locator('span > span')
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
    assert(new Set(colours).size >= 4, 'a field is shown in several colours');
  });
  await step('a diagnostic', async () => {
    await goTo('35:200');
    await keyboard.press('Enter');
    await keyboard.insertText('#50 shelf:text(9) optional ');
    await page.locator('.squiggly-error').first().waitFor();
    await keyboard.press('F8');
    await page.locator('.marker-widget', { hasText: '#17' }).waitFor();
  });
  await step('a quick fix', async () => {
    await keyboard.press('Escape');
    await keyboard.press('Control+.');
    await page.locator('.action-widget', { hasText: 'Change to #17' }).waitFor();
    await keyboard.press('Enter');
    await line('#17 shelf').waitFor();
    await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
  });
  await step('formatting', async () => {
    await keyboard.press('Control+Shift+I');
    await line(/#17\sshelf\s{7}:\stext/).waitFor();
  });
  await step('a hover', async () => {
    await goTo('35:12');
    await keyboard.press('Control+K');
    await keyboard.press('Control+I');
    await page
      .locator('.monaco-hover', { hasText: /Bookings ever made.*Holds a whole number.*Field 16 of Items/s })
      .waitFor();
  });
  await step('completions', async () => {
    await goTo('81:64');
    await keyboard.type(' {');
    await page.locator('.suggest-widget .monaco-list-row', { hasText: 'alternate' }).waitFor();
    await keyboard.press('Backspace');
    await keyboard.press('Backspace');
    await goTo('83:200');
    await keyboard.type('\nlet shelf = item.');
    await page.locator('.suggest-widget .monaco-list-row', { hasText: 'timesBooked' }).waitFor();
  });
  await step('a rename', async () => {
    await page.locator('.suggest-widget .monaco-list-row', { hasText: 'shelf' }).click();
    await line('let shelf = item.shelf').waitFor();
    await goTo('80:9');
    await keyboard.press('F2');
    await page.locator('.rename-box input').fill('reader');
    await keyboard.press('Enter');
    await line('"{reader.name} owes {reader.fines}"').waitFor();
  });
  await step('no whole definition in a transaction', async () => {
    await goTo('83:200');
    await keyboard.type('\nchang');
    await page.locator('.suggest-widget .monaco-list-row', { hasText: 'change' }).first().waitFor();
    await keyboard.press('Control+Backspace');
    await keyboard.type('new-');
    await page.waitForTimeout(1000);
    assert.equal(await page.locator('.suggest-widget.visible', { hasText: 'new-catalogue' }).count(), 0);
    await keyboard.press('Escape');
    await keyboard.press('Control+Shift+K');
  });
  await step('a symbol in the workspace', async () => {
    await keyboard.press('Control+P');
    await page.locator('.quick-input-widget input').fill('#timesB');
    await page.locator('.quick-input-list .monaco-list-row', { hasText: /timesBooked.*Items/ }).waitFor();
    await keyboard.press('Escape');
  });
  await step('a transaction tried', async () => {
    await follow(69, 'transaction SetCopies');
    await preview.getByRole('button', { name: 'Set copies', exact: true }).waitFor();
    await follow(75, 'transaction Book @');
    await preview.getByRole('button', { name: 'Book', exact: true }).waitFor();
    await preview.locator('input[name=id]').fill('1');
    await preview.locator('input[name=member]').fill('1');
    await preview.locator('input[name=wanted]').fill('2027-03-09');
    await preview.locator('input[name=wanted]').press('Enter');
    await preview.getByText('Booked.').waitFor();
  });
  await step('a broken edit', async () => {
    await goTo('83:200');
    await keyboard.type(' (');
    await preview.getByText('The last good one is still running').waitFor();
  });
  await step('a report previewed', async () => {
    await keyboard.press('Backspace');
    await follow(114, 'report Catalogue');
    await preview.getByText('Catalogue, 2027-01-04, page 1').waitFor();
  });
  await step('the tables', async () => {
    await follow(2, 'system Desk');
    await preview.getByRole('button', { name: 'shelf' }).waitFor();
  });
  await step('scenarios in the Testing view', async () => {
    // This code-server is installed without ripgrep, so it can find no file that has not been opened.
    await page.getByRole('tab', { name: /^Explorer/ }).click();
    await page.getByRole('treeitem', { name: 'shelf.carrel' }).dblclick();
    await line('system Shelf').waitFor();
    await keyboard.press('Control+Shift+P');
    await keyboard.type('Testing: Focus on Test Explorer View');
    await page.locator('.quick-input-list .monaco-list-row', { hasText: 'Focus on Test Explorer' }).first().click();
    const explorer = page.locator('.test-explorer');
    await explorer
      .getByRole('treeitem', { name: /shelf\.carrel/ })
      .locator('.monaco-tl-twistie')
      .click();
    await page
      .getByRole('button', { name: /^Run Tests/ })
      .first()
      .click();
    await explorer.getByRole('treeitem', { name: /Books are numbered from 1 \(Passed\)/ }).waitFor();
    await explorer.getByRole('treeitem', { name: /Books are numbered from 7 \(Failed\)/ }).waitFor();
    await page.getByText('Books.add gave id = 1, but it should be 7.').first().waitFor();
  });
  await step('the records in a light theme', async () => {
    await goTo('1');
    await keyboard.press('Control+Shift+P');
    await keyboard.type('Toggle between Light/Dark');
    await page.locator('.quick-input-list .monaco-list-row', { hasText: 'Toggle between Light/Dark' }).click();
    await follow(17, 'file Members');
    await preview.locator('body.vscode-light').waitFor();
    await preview.getByText('Ashgrove Primary School').waitFor();
  });
}

const home = mkdtempSync(join(tmpdir(), 'carrel-vscode-'));
const folder = join(home, 'desk');
cpSync('examples/desk', folder, { recursive: true });
writeFileSync(join(folder, 'shelf.carrel'), withScenarios);
mkdirSync(shots, { recursive: true });
const server = await startCodeServer(home, resolve('vscode-extension/carrel.vsix'), settings);
try {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  try {
    const page = await browser.newPage({ viewport: { width: 1500, height: 900 } });
    // VS Code's own page would look for news and recommendations.
    await page.route(
      (url) =>
        url.protocol.startsWith('http') && url.hostname !== '127.0.0.1' && !url.hostname.includes('vscode-resource'),
      (route) => route.abort(),
    );
    await page.goto(`${server.url}/?${new URLSearchParams({ folder })}`);
    await use(page);
    console.log(`Screenshots are in ${shots}`);
  } finally {
    await browser.close();
  }
} finally {
  await server.stop();
  rmSync(home, { recursive: true, force: true });
}
