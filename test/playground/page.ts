/** The built playground in Chromium, opened from its folder. Any console error or outside request fails the test. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { buildPlayground } from '../../scripts/playground-build.js';
import { launchChromium, patience, says } from '../ui/pages.js';

export function usePlayground() {
  let browser: Browser;
  const site = { folder: '', onDemand: [] as string[], open, openDesk };
  beforeAll(async () => {
    site.folder = mkdtempSync(join(tmpdir(), 'carrel-playground-'));
    [{ onDemand: site.onDemand }, browser] = await Promise.all([buildPlayground(site.folder), launchChromium()]);
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(site.folder, { recursive: true, force: true });
  });

  async function open(address = '', options: BrowserContextOptions = {}) {
    const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, locale: 'en-GB', ...options });
    const page = await context.newPage();
    const url = new URL(address, pathToFileURL(join(site.folder, 'index.html'))).href;
    const [faults, requests]: string[][] = [[], []];
    page.setDefaultTimeout(patience);
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(String(error.stack)));
    page.on('request', (request) => requests.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
      expect(requests.filter((each) => /^http/.test(each) && !each.startsWith(new URL(url).origin))).toEqual([]);
    });
    await page.goto(url);
    await says(status(page), 'is running');
    return Object.assign(page, { requested: requests });
  }

  async function openDesk(address = '') {
    const page = await open(address);
    await page.getByLabel('Example').selectOption('desk');
    await says(status(page), 'Desk is running');
    return page;
  }
  return site;
}

export const status = (page: Page) => page.getByRole('status', { name: 'Status' });
export const panel = (page: Page) => page.getByRole('tabpanel');
export const tab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

/** Opens a new line after the one that holds `text`, which must be in sight. */
export async function lineAfter(page: Page, text: string) {
  await page.locator('.view-line', { hasText: text }).first().click();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
}

export async function drop(page: Page, name: string, content: string | Uint8Array) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], fileName));
      return transfer;
    },
    [name, [...Buffer.from(content)]] as const,
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
}
