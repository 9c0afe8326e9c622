/** Driving the desk's pages in Chromium. All but `useServedPages` works in the playground too. */
import { readFileSync } from 'node:fs';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { program } from '../support/environment.js';
import { findProgram } from '../support/programs.js';

/** The shell alone does the same work in two thirds of the time. */
export const chromiumPath = findProgram('chromium-headless-shell') ?? program('chromium');
export const launchChromium = () => chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu'] });
export const patience = 40_000;

/** A fault in a page's script, or a breach of its policy, fails the test. */
export function useServedPages() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  return async function open(url: string, options: BrowserContextOptions = {}): Promise<Page> {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, locale: 'en-GB', ...options });
    const page = await context.newPage();
    const faults: string[] = [];
    page.setDefaultTimeout(patience);
    page.on('pageerror', (error) => faults.push(String(error.stack)));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.addInitScript(standInForDevices);
    await page.goto(url);
    return page;
  };
}

/** Notes each sheaf that goes to the printer, and the shape of each note that is sounded. */
function standInForDevices() {
  const noted = Object.assign(window, { printed: [] as string[], sounded: [] as string[] });
  window.print = () => {
    const sheets = [...document.querySelector('.for-printer')!.shadowRoot!.children];
    noted.printed.push(sheets.map((sheet) => sheet.textContent).join('\n'));
  };
  OscillatorNode.prototype.start = function () {
    noted.sounded.push(this.type);
  };
  OscillatorNode.prototype.stop = () => undefined;
}

export function eventuallyGives<T>(read: () => Promise<T>) {
  return expect.poll(read, { timeout: patience });
}

export const lastPrinted = (page: Page) => eventuallyGives(() => page.evaluate<string>('printed.at(-1) ?? ""'));
export const lastSound = (page: Page) => eventuallyGives(() => page.evaluate<string>('sounded.at(-1)'));

export const content = (page: Page) => page.locator('.desk .page');
export const heading = (page: Page) => content(page).locator('h1');
export const field = (page: Page, name: string) => content(page).locator(`[name="${name}"]`).first();
export const answers = (page: Page) => page.locator('.job');
export const latest = (page: Page) => answers(page).first();
export const announcement = (page: Page) => page.locator('.announcement');
export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
export const link = (page: Page, name: string | RegExp) =>
  content(page).getByRole('link', { name, exact: true }).first();

export const press = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true }).click();

export function says(locator: Locator, text: string | RegExp) {
  return eventuallyGives(async () => (await locator.allTextContents()).join('\n')).toMatch(text);
}

export const holds = (page: Page, name: string, value: string) =>
  eventuallyGives(() => field(page, name).inputValue()).toBe(value);

/** Types each text and an Enter, wherever the focus is, without waiting for the page. */
export async function scan(page: Page, ...texts: string[]) {
  await page.keyboard.type(texts.map((text) => `${text}\n`).join(''));
}

/** Opens a page by its name, or a record by its barcode, through the one box. */
export async function goTo(page: Page, text: string, title: string | RegExp = text) {
  const before = await heading(page).elementHandle();
  await page.getByRole('combobox', { name: 'Search or scan' }).fill(text);
  await page.keyboard.press('Enter');
  await page.waitForFunction((element) => !element?.isConnected, before);
  await says(heading(page), title);
}

export async function fill(page: Page, inputs: Record<string, string>) {
  for (const [input, value] of Object.entries(inputs)) await field(page, input).fill(value);
}

/** Presses the form's own button. */
export async function submit(page: Page) {
  await content(page).locator('[type=submit]').focus();
  await page.keyboard.press('Enter');
}

export async function runTask(
  page: Page,
  task: string,
  inputs: Record<string, string>,
  answer: string | RegExp = 'Done.',
) {
  await goTo(page, task);
  await fill(page, inputs);
  await submit(page);
  await says(latest(page), answer);
}

export async function downloaded(page: Page, button: Locator) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Presses Tab, or Shift and Tab, until the target has the focus. */
export async function tabTo(page: Page, target: Locator, key = 'Tab') {
  const element = await target.elementHandle();
  for (let presses = 0; presses < 60; presses++) {
    if (await element!.evaluate((each) => each === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error(`The keyboard cannot reach ${target}`);
}

/** Works a link or a button from the keyboard. */
export async function enter(page: Page, target: Locator, key?: string) {
  await tabTo(page, target, key);
  await page.keyboard.press('Enter');
}
