/** For the pages that only a server has: signing in, and checking how a page looks. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type axe from 'axe-core';
import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import { password } from '../server/signing-in.js';

const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** If a page took it for markup, there would be an element that `inspect` finds. */
export const markup = '<img src=x class=injected>';
export const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

export const follow = (within: Page | Locator, name: string) => within.getByRole('link', { name, exact: true }).click();
export const sees = (within: Page | Locator, text: string | RegExp) => within.getByText(text).first().waitFor();

/** By keyboard alone, from where the page puts the focus. */
export async function signInAs(page: Page, name: string, typed = password) {
  await page.locator('[name=name]:focus').waitFor();
  await page.keyboard.type(name);
  await page.keyboard.press('Tab');
  await page.keyboard.type(`${typed}\n`);
}

/**
 * Checks the page as it stands: with axe-core in light and dark, for markup that came from a value, and for a width
 * that a phone cannot show. CARREL_SCREENSHOTS names a folder that gets a picture of it at each size.
 */
export async function inspect(page: Page, name: string) {
  const own = page.viewportSize()!;
  const folder = process.env.CARREL_SCREENSHOTS;
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axeSource);
  for (const [colorScheme, viewport] of [
    ['light', { width: 1366, height: 768 }],
    ['dark', phone.viewport],
  ] as const) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    const found = await page.evaluate(async () => {
      const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({ resultTypes: ['violations'] });
      const grave = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      const scrolling = [document.documentElement, ...document.querySelectorAll('main, dialog[open]')];
      return [
        ...grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        ...[...document.querySelectorAll('.injected')].map(({ outerHTML }) => outerHTML),
        ...scrolling
          .filter((each) => each.scrollWidth > each.clientWidth)
          .map(({ tagName }) => `${tagName} is too wide`),
      ];
    });
    if (folder) await page.screenshot({ path: join(folder, `${name}-${viewport.width}.png`), fullPage: true });
    expect(found, `${name}, ${colorScheme}`).toEqual([]);
  }
  await page.setViewportSize(own);
  await page.emulateMedia({ colorScheme: 'light' });
}
