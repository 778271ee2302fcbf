import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findProgram } from './browser.js';

/** What a user confirms in the dialog for CSV: commas, double quotes and UTF-8. */
const CSV_FILTER = '--infilter=Text - txt - csv (StarCalc):44,34,76';
const ENTITIES: Record<string, string> = { amp: '&', apos: "'", quot: '"', lt: '<', gt: '>' };

export interface Sheet {
  /** The text that the filled cells show. */
  readonly rows: string[][];
  readonly formulas: string[];
}

const captures = (xml: string, pattern: RegExp): string[] => Array.from(xml.matchAll(pattern), (match) => match[1]);
const textOf = (xml: string): string => xml.replace(/&(\w+);/g, (_, name) => ENTITIES[name]);

/** Opens a file in a headless LibreOffice, which writes its profile and a copy as XML into the file's folder. */
export function openInCalc(path: string): Sheet {
  const { dir, name, ext } = parse(path);
  const copies = join(dir, `from${ext}`);
  const profile = `-env:UserInstallation=${pathToFileURL(join(dir, 'libreoffice'))}`;
  const filter = ext === '.csv' ? [CSV_FILTER] : [];
  const program = findProgram('LIBREOFFICE_PATH', ['soffice', 'libreoffice'], 'libreoffice-calc');
  execFileSync(program, [profile, '--headless', ...filter, '--convert-to', 'fods', '--outdir', copies, path], {
    stdio: 'pipe',
    timeout: 100_000,
  });
  const xml = readFileSync(join(copies, `${name}.fods`), 'utf8');
  const rows = captures(xml, /<table:table-row\b(.*?)<\/table:table-row>/gs)
    .map((row) => captures(row, /<text:p>(.*?)<\/text:p>/gs).map(textOf))
    .filter((cells) => cells.length > 0);
  return { rows, formulas: captures(xml, /table:formula="([^"]*)"/g).map(textOf) };
}
