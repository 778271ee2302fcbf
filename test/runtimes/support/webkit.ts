// Playwright drives only its own build of WebKit, so this speaks WebDriver to WebKitGTK, which needs a display.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { vi } from 'vitest';
import { findProgram } from './browser.js';

const PATIENCE_MS = 100_000;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function command(method: string, url: string, body?: object) {
  const response = await fetch(url, { method, body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
  return value;
}

/** Opens a page in a new browser, and gives the value of an expression there, once it has one. */
export async function evaluateInWebKit(url: string, expression: string, isIsolated: boolean): Promise<unknown> {
  const xvfb = findProgram('XVFB_PATH', ['Xvfb'], 'xvfb');
  const webDriver = findProgram('WEBKIT_DRIVER_PATH', ['WebKitWebDriver'], 'webkit2gtk-driver');
  const screen = spawn(xvfb, ['-displayfd', '1', '-nolisten', 'tcp'], { stdio: ['ignore', 'pipe', 'ignore'] });
  let driver: ChildProcess | undefined;
  try {
    const [display] = await once(screen.stdout, 'data', { signal: AbortSignal.timeout(PATIENCE_MS) });
    const port = await freePort();
    const env = {
      ...process.env,
      DISPLAY: `:${Number(display)}`,
      GDK_BACKEND: 'x11',
      // Safari gives an isolated page shared memory. WebKitGTK does so only by this option.
      JSC_useSharedArrayBuffer: String(isIsolated),
    };
    // In a group of its own, which the browser's processes join.
    driver = spawn(webDriver, [`--port=${port}`], { env, stdio: 'ignore', detached: true });
    const origin = `http://127.0.0.1:${port}`;
    await vi.waitFor(() => command('GET', `${origin}/status`), PATIENCE_MS);
    const capabilities = { alwaysMatch: { timeouts: { script: PATIENCE_MS, pageLoad: PATIENCE_MS } } };
    const { sessionId } = await command('POST', `${origin}/session`, { capabilities });
    const session = `${origin}/session/${sessionId}`;
    await command('POST', `${session}/url`, { url });
    const evaluate = () => command('POST', `${session}/execute/sync`, { script: `return ${expression}`, args: [] });
    // The driver may answer before the page's modules have run.
    return await vi.waitUntil(evaluate, PATIENCE_MS);
  } finally {
    if (driver !== undefined) process.kill(-driver.pid!);
    screen.kill();
  }
}
