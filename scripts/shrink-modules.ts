// Does for dist/esm/ what a user's bundler cannot, to make a page's download smaller. test/runtimes/shortened.test.ts
// runs the result.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { minifySync } from 'rolldown/utils';
import { LETTERS, privateNameShortener } from './private-names.js';

const INTERNAL = /^(checks|comparers|engine|columnar|query|collections)\/(?!generated)/;
const SIMPLIFY = { module: true, mangle: false, compress: { target: 'es2022' }, codegen: { removeWhitespace: false } };

/** By entry: see order-modules.ts. */
const ORDERS: Record<string, string[]> = JSON.parse(readFileSync('scripts/module-order.json', 'utf8'));

/**
 * Two minifiers find more than one. This one would drop the marks that let a bundler leave a constant out, so meanwhile they
 * are code. A class loses its inner name, which would give the parameters of methods other letters than those of functions.
 */
function simplified(path: string, text: string): string {
  const [mark, standIn] = ['/* @__PURE__ */', 'PURE_MARK ??'];
  return minifySync(path, text.replaceAll(mark, standIn), SIMPLIFY)
    .code.replaceAll(standIn, mark)
    .replace(/^(export )?class ([\w$]+)(.*\{\}$|[\s\S]*?^\})/gm, '$1const $2 = class$3;');
}

export function shrinkModules(): void {
  const names = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .flatMap((name) => (name.endsWith('.ts') ? name.slice(0, -3).replaceAll('\\', '/') : []))
    .sort();
  const shorten = privateNameShortener(names.filter((name) => INTERNAL.test(name)).map((name) => `src/${name}.ts`));
  // No other object has the hidden members of collections, so those that are not private can be renamed everywhere.
  const hidden: string[] = [];
  const shortenHidden = (name: string): string => {
    const place = hidden.includes(name) ? hidden.indexOf(name) : hidden.push(name) - 1;
    return `_$${LETTERS[place % 10]}${Math.floor(place / 10)}`;
  };
  for (const name of names) {
    const path = `dist/esm/${name}.js`;
    let text = readFileSync(path, 'utf8');
    if (INTERNAL.test(name)) text = shorten(`src/${name}.ts`, text);
    // The text of a kernel may spell anything.
    if (!name.endsWith('-module')) text = text.replace(/\b_\$\w{2,}/g, shortenHidden);
    writeFileSync(path, simplified(path, text));
  }
  for (const [folder, order] of Object.entries(ORDERS)) {
    const [entry, root] = [`dist/esm/${folder}index.js`, folder === '' ? '.' : '..'];
    const laidOut = order.filter((name) => names.includes(name));
    const imports = laidOut.map((name) => `export {} from '${root}/${name}.js';\n`).join('');
    writeFileSync(entry, imports + readFileSync(entry, 'utf8'));
  }
}
