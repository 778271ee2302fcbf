// Runs every ```ts block of the README, the docs and the TSDoc comments.
// A statement that ends in `; // => value` must equal that value; one that ends in `; // throws Class` must throw it.
import { readdirSync, readFileSync } from 'node:fs';
import * as main from 'hashlinq';
import * as streams from 'hashlinq/async';
import * as columns from 'hashlinq/columns';
import * as concurrent from 'hashlinq/concurrent';
import * as csv from 'hashlinq/csv';
import * as parallel from 'hashlinq/parallel';
import { parseSync, transformSync } from 'rolldown/utils';
import { afterEach, describe, expect, it } from 'vitest';

const library = { ...main, ...columns, ...streams, ...concurrent, ...csv, ...parallel };
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

function examplesOf(file) {
  const text = readFileSync(file, 'utf8');
  return [...text.matchAll(/```ts\n([\s\S]*?)```/g)].map((match) => ({
    line: text.slice(0, match.index).split('\n').length,
    code: file.endsWith('.md') ? match[1] : match[1].replace(/^ *\* ?/gm, ''),
  }));
}

/** Turns imports into expressions and the comments that promise something into assertions. */
function rewrite(code) {
  const { program, errors } = parseSync('example.ts', code);
  expect(errors).toEqual([]);
  let promises = 0;
  const statements = program.body.map((node) => {
    const source = code.slice(node.start, node.end);
    if (node.type === 'ImportDeclaration') {
      if (node.importKind === 'type') return '';
      const parts = node.specifiers.filter((part) => part.importKind !== 'type');
      const names = parts.map((part) => part.imported?.name ?? 'default');
      const bindings = parts.map((part, i) => `${names[i]}: ${part.local.name}`);
      return `const { ${bindings} } = await load('${node.source.value}', ${JSON.stringify(names)});`;
    }
    const [, kind, promised] = /^ *\/\/ (=>|throws) (.+)/.exec(code.slice(node.end)) ?? [];
    if (kind === undefined) return source;
    promises++;
    if (kind === 'throws') return `await expect(async () => { ${source} }).rejects.toThrow(${promised});`;
    if (node.type === 'ExpressionStatement') return `expect(${source.replace(/;$/, '')}).toEqual(${promised});`;
    return `${source} expect(${node.declarations[0].id.name}).toEqual(${promised});`;
  });
  expect(promises, 'each promise follows a top-level statement').toBe(code.match(/\/\/ (=>|throws) /g)?.length ?? 0);
  return transformSync('example.ts', `async function example() {\n${statements.join('\n')}\n}`).code;
}

async function load(specifier, names) {
  const module =
    {
      hashlinq: main,
      'hashlinq/async': streams,
      'hashlinq/columns': columns,
      'hashlinq/concurrent': concurrent,
      'hashlinq/csv': csv,
      'hashlinq/parallel': parallel,
    }[specifier] ?? (await import(specifier));
  expect(Object.keys(module)).toEqual(expect.arrayContaining(names));
  return module;
}

afterEach(() => main.configure({ engine: 'auto' }));

for (const file of ['README.md', ...filesIn('docs', '.md'), ...filesIn('src', '.ts')]) {
  const examples = examplesOf(file);
  if (examples.length === 0) continue;
  describe(file, () => {
    it.each(examples)('line $line', async ({ code }) => {
      const scope = { ...library, expect, load };
      await new Function(...Object.keys(scope), `${rewrite(code)}\nreturn example();`)(...Object.values(scope));
    });
  });
}

it('every export has an example', () => {
  const sources = filesIn('src', '.ts').map((file) => readFileSync(file, 'utf8'));
  const documented = sources.flatMap((text) =>
    Array.from(
      text.matchAll(/@example(?:(?!\*\/)[\s\S])*\*\/\nexport (?:abstract |async )?\w+ (\w+)/g),
      (match) => match[1],
    ),
  );
  expect(Object.keys(library).filter((name) => !documented.includes(name))).toEqual([]);
});
