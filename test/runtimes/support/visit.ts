import { expect } from 'vitest';
import { launchChromium } from './browser.js';
import { serving } from './server.js';

/** What a page leaves in `outcome`. Each gets a new browser, since the limit on memories is one for the process. */
export function visit(directory: string, path: string, headers: Record<string, string> = {}) {
  return serving(directory, headers, async (origin) => {
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      const errors: Error[] = [];
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(`${origin}/${path}`, { timeout: 100_000 });
      const outcome = await page.evaluate('globalThis.outcome?.then(JSON.stringify)');
      expect(errors).toEqual([]);
      return JSON.parse(outcome as string);
    } finally {
      await browser.close();
    }
  });
}
