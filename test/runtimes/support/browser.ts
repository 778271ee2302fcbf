import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome'];
/** The tests serve all that they load, so the browser has no other host to reach. */
const LOCAL_ONLY = ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost'];

/** The browser that `CHROMIUM_PATH` names, or else the first on the path. */
export function findChromium(): string {
  const { CHROMIUM_PATH, PATH = '' } = process.env;
  const candidates = CHROMIUM_PATH
    ? [CHROMIUM_PATH]
    : COMMANDS.flatMap((command) => PATH.split(delimiter).map((directory) => join(directory, command)));
  const found = candidates.find((candidate) => existsSync(candidate));
  if (found !== undefined) return found;
  const place = CHROMIUM_PATH ? `at ${CHROMIUM_PATH}` : 'on the path';
  throw new Error(`There is no Chromium ${place}. Install it (apt-get install chromium), or set CHROMIUM_PATH.`);
}

/** Starts a headless Chromium, which the caller closes. */
export function launchChromium(args: readonly string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...LOCAL_ONLY, ...args] });
}
