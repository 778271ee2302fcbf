// Does for dist/esm/ what a user's bundler cannot, to make a page's download smaller. test/runtimes/shortened.test.ts
// runs the result.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { minifySync } from 'rolldown/utils';
import { LETTERS, privateNameShortener } from './private-names.js';

const INTERNAL = /^(checks|comparers|engine|columnar|query|collections)\/(?!generated)/;
const SIMPLIFY = { module: true, mangle: false, compress: { target: 'es2022' }, codegen: { removeWhitespace: false } };

/**
 * A bundler lays modules out in the order of their first import, and gzip looks back only 32 kB. So the large generated
 * texts come first, where they part nothing, and then each folder in one piece.
 */
const LAYOUTS = {
  '': [
    'engine/generated/sort-module',
    'engine/generated/kernel-module',
    'engine/generated/loop-copies',
    ...['windows', 'sort', 'kernel', 'keys', 'aggregates', 'encoding'].map((folder) => `engine/${folder}/`),
    'collections/',
    'query/operators/',
  ],
  'columns/': [
    'engine/generated/sort-module',
    'engine/generated/columns-module',
    'columnar/machine/plain/',
    'engine/windows/',
    'comparers/',
    'engine/aggregates/',
    'columnar/storage/',
    'columns/arrow/',
    'engine/kernel/',
    'columnar/expressions/',
    'columnar/operators/summary/',
    'columnar/operators/',
    'columnar/keys/',
    'columnar/run/',
    'engine/sort/',
    'columnar/machine/',
    'columnar/plan/',
    'columns/table/',
    'checks/',
  ],
};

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
    // Two minifiers find more than one. This one would drop the marks that let a bundler leave a constant out.
    writeFileSync(path, text.includes('@__PURE__') ? text : minifySync(path, text, SIMPLIFY).code);
  }
  for (const [folder, layout] of Object.entries(LAYOUTS)) {
    const [entry, root] = [`dist/esm/${folder}index.js`, folder === '' ? '.' : '..'];
    const laidOut = layout.flatMap((start) => names.filter((name) => name.startsWith(start)));
    const imports = laidOut.map((name) => `export {} from '${root}/${name}.js';\n`).join('');
    writeFileSync(entry, imports + readFileSync(entry, 'utf8'));
  }
}
