// A minifier cannot tell that a member is private, and so leaves its name in every page's download. This shortens such
// names in dist/esm/, for the classes of the engine and the queries, which users never see.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import { parseSync, Visitor } from 'rolldown/utils';

const INTERNAL = /^(engine|query)\b/;
const LETTERS = 'etaoinsrlcdhupmfgbvywkxqjzETAOINSRLCDHUPMFGBVYWKXQJZ';

const filesIn = (folder: string, ending: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .sort();

/** Names that may be another object's property: in a literal or a string, or read from anything but `this`. */
function foreignNames(name: string): string[] {
  const names: string[] = [];
  const isInternal = INTERNAL.test(name) && !name.includes('generated');
  const ownPatterns = new Set<object>();
  const note = (key: object): unknown => 'name' in key && names.push(key.name as string);
  new Visitor({
    VariableDeclarator: ({ id, init }) => void (isInternal && init?.type === 'ThisExpression' && ownPatterns.add(id)),
    ObjectPattern(pattern) {
      if (!ownPatterns.has(pattern)) for (const field of pattern.properties) if ('key' in field) note(field.key);
    },
    ObjectExpression({ properties }) {
      for (const field of properties) if ('key' in field) note(field.key);
    },
    MemberExpression({ object, property, computed }) {
      if (!computed && !(isInternal && ['ThisExpression', 'Super'].includes(object.type))) note(property);
    },
    MethodDefinition: ({ key }) => void (isInternal || note(key)),
    Literal: ({ value }) => void names.push(String(value)),
  }).visit(parseSync(name, readFileSync(`dist/esm/${name}`, 'utf8')).program);
  return names;
}

function hiddenNames(): string[] {
  const foreign = new Set(filesIn('dist/esm', '.js').flatMap(foreignNames));
  const declared = filesIn('src', '.ts')
    .filter((name) => INTERNAL.test(name))
    .flatMap((name) => [
      ...readFileSync(`src/${name}`, 'utf8').matchAll(
        /\b(?:private|protected) (?:(?:readonly|get|override|abstract) )*(\w{3,})[(<:?!; ]/g,
      ),
    ]);
  return [...new Set(declared.map(([, name]) => name))].filter((name) => !foreign.has(name) && name !== 'constructor');
}

export function shortenNames(): void {
  const shortName = (i: number): string => `${'lhcfpv'[Math.floor(i / LETTERS.length)]}${LETTERS[i % LETTERS.length]}`;
  const mangleCache = Object.fromEntries(hiddenNames().map((name, i) => [name, shortName(i)]));
  const mangleProps = new RegExp(`^(${Object.keys(mangleCache).join('|')})$`);
  for (const name of readdirSync('dist/esm', { recursive: true, encoding: 'utf8' })) {
    if (!INTERNAL.test(name) || !name.endsWith('.js') || name.includes('generated')) continue;
    const path = `dist/esm/${name}`;
    writeFileSync(path, transformSync(readFileSync(path, 'utf8'), { mangleProps, mangleCache }).code);
  }
}
