// A minifier cannot tell that a member is private, and so leaves its name in every page's download. This shortens such
// names in dist/esm/, for the classes of the engine and the queries, which users never see.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { transformSync } from 'esbuild';

const INTERNAL = /^(engine|query)\b/;
const LETTERS = 'etaoinsrlcdhupmfgbvywkxqjzETAOINSRLCDHUPMFGBVYWKXQJZ';

/** Private and protected members that are only ever read from `this`, so that no foreign object's property is among them. */
function hiddenNames(): string[] {
  const files = readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const textOf = (internal: boolean): string =>
    files
      .filter((name) => INTERNAL.test(name) === internal && !name.includes('generated'))
      .sort()
      .map((name) => readFileSync(`src/${name}`, 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ''))
      .join('\n');
  const [inside, outside] = [textOf(true), textOf(false)];
  const declared = [...inside.matchAll(/\b(?:private|protected) (?:(?:readonly|get|override|abstract) )*(\w{3,})/g)];
  const foreignUse = (name: string): RegExp =>
    new RegExp(`(?<!this|super)\\.${name}\\b|'${name}'|\\{[^{}]*\\b${name}\\b[^{}]*\\} = (?!this;)`);
  return [...new Set(declared.map(([, name]) => name))].filter(
    (name) => !foreignUse(name).test(inside) && !new RegExp(`\\b${name}\\b`).test(outside),
  );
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
