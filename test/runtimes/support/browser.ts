import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import puppeteer, { type Browser as Firefox } from 'puppeteer-core';

/** The tests serve all that they load, so the browser has no other host to reach. */
const LOCAL_ONLY = [
  '--disable-background-networking',
  '--disable-quic',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

/** The same for Firefox, which looks up no name, and has its own services turned off. */
const FIREFOX_LOCAL_ONLY = {
  'network.dns.disabled': true,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'browser.region.update.enabled': false,
  'browser.region.network.url': '',
  'dom.push.connection.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'app.normandy.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
};

/** The browser that an environment variable names, or else the first of some commands on the path. */
export function findBrowser(variable: string, commands: readonly string[], debianPackage = commands[0]): string {
  const { [variable]: named, PATH = '' } = process.env;
  const candidates = named
    ? [named]
    : commands.flatMap((command) => PATH.split(delimiter).map((directory) => join(directory, command)));
  const found = candidates.find((candidate) => existsSync(candidate));
  if (found !== undefined) return found;
  const place = named ? `at ${named}` : 'on the path';
  throw new Error(
    `There is no ${commands[0]} ${place}. Install it (apt-get install ${debianPackage}), or set ${variable}.`,
  );
}

export const findChromium = (): string =>
  findBrowser('CHROMIUM_PATH', ['chromium', 'chromium-browser', 'google-chrome']);

/** Starts a headless Chromium, which the caller closes. */
export function launchChromium(args: readonly string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: findChromium(), args: [...LOCAL_ONLY, ...args] });
}

/** Starts a headless Firefox, which the caller closes. Playwright drives only its own build, so this is WebDriver BiDi. */
export function launchFirefox(downloads: string): Promise<Firefox> {
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: findBrowser('FIREFOX_PATH', ['firefox-esr', 'firefox']),
    timeout: 100_000,
    extraPrefsFirefox: { ...FIREFOX_LOCAL_ONLY, 'browser.download.folderList': 2, 'browser.download.dir': downloads },
  });
}
