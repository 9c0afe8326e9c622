import { describe, expect, test } from 'vitest';
import { deskText } from '../support/library.js';
import { testSlips } from '../ui/slips.js';
import { chromiumPath, goTo, says } from '../ui/pages.js';
import { panel, usePlayground } from './page.js';
import { shareFragment } from '../../playground/page/share-link.js';

describe.skipIf(!chromiumPath)('in the playground', () => {
  const site = usePlayground();
  testSlips(() => site.openDesk());

  test('a share link made after renaming a field and a file opens with its sample, and again after a reload', async () => {
    const text = deskText.replace(/\bname\b/g, 'called').replace(/\bMembers\b/g, 'Readers');
    const page = await site.open(await shareFragment({ text, today: '2027-01-04', neighbours: {}, example: 'desk' }));
    for (const visit of ['first', 'second']) {
      if (visit === 'second') await page.reload();
      await goTo(page, 'Readers');
      await says(panel(page), /Called.*Ashgrove/);
      expect(await page.locator('.message').allTextContents()).toEqual([]);
    }
  });
});
