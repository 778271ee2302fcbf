import { expect } from 'vitest';
import { launchChromium } from './browser.js';
import { serving } from './server.js';
import { evaluateInWebKit } from './webkit.js';

export const BROWSERS = ['Chromium', 'WebKit'] as const;
export const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

export const policy = (text: string) => ({ 'content-security-policy': text });

const OUTCOME = 'globalThis.outcome?.then(JSON.stringify)';

async function evaluateInChromium(url: string, expression: string): Promise<unknown> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(url, { timeout: 100_000 });
    const value = await page.evaluate(expression);
    expect(errors).toEqual([]);
    return value;
  } finally {
    await browser.close();
  }
}

/** What a page leaves in `outcome`. Each gets a new browser, since the limit on memories is one for the process. */
export function visit(
  browser: (typeof BROWSERS)[number],
  directory: string,
  path: string,
  headers: Record<string, string> = {},
) {
  return serving(directory, headers, async (origin) => {
    const url = `${origin}/${path}`;
    const outcome =
      browser === 'Chromium'
        ? evaluateInChromium(url, OUTCOME)
        : evaluateInWebKit(url, OUTCOME, 'cross-origin-embedder-policy' in headers);
    return JSON.parse((await outcome) as string);
  });
}
