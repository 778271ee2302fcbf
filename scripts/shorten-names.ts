// A minifier cannot tell that a member is private, and so leaves its name in every page's download. This shortens such
// names in dist/esm/, for the classes of the engine, the queries and the collections. It touches only what is
// read from `this` in the class that declares it, so no other object's property can be hit.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type ESTree, parseSync, Visitor } from 'rolldown/utils';

const INTERNAL = /^(engine|query|collections)\b(?!.generated).*\.ts$/;
const LETTERS = 'etaoinsrlcdhupmfgbvywkxqjzETAOINSRLCDHUPMFGBVYWKXQJZ';

const nameOf = (node: object | null): string => (node !== null && 'name' in node ? String(node.name) : '');

function classesIn(path: string): ESTree.Class[] {
  const classes: ESTree.Class[] = [];
  new Visitor({ ClassDeclaration: (node) => void classes.push(node) }).visit(
    parseSync(path, readFileSync(path, 'utf8')).program,
  );
  return classes;
}

function privateNames({ body }: ESTree.Class): string[] {
  const members = body.body.flatMap((member) =>
    'kind' in member && member.kind === 'constructor' ? member.value.params : [member],
  );
  const names = members.flatMap((member) => {
    if (!('accessibility' in member) || member.accessibility !== 'private' || member.static) return [];
    if ('key' in member) return nameOf(member.key);
    return 'parameter' in member ? nameOf('left' in member.parameter ? member.parameter.left : member.parameter) : [];
  });
  return [...new Set(names)];
}

const files = (): string[] =>
  readdirSync('src', { recursive: true, encoding: 'utf8' }).filter((name) => INTERNAL.test(name));

export function shortenNames(): void {
  const declared = files().flatMap((name) => classesIn(`src/${name}`));
  /** How many letters the bases of a class have taken. Classes of one name count as the largest. */
  const taken = (name: string): number =>
    Math.max(
      0,
      ...declared
        .filter(({ id }) => nameOf(id) === name)
        .map((type) => privateNames(type).length + taken(nameOf(type.superClass))),
    );
  for (const file of files()) {
    const path = `dist/esm/${file.replace(/ts$/, 'js')}`;
    let text = readFileSync(path, 'utf8');
    const sources = classesIn(`src/${file}`);
    const edits: [number, number, string][] = [];
    for (const type of classesIn(path)) {
      const names = privateNames(sources.find(({ id }) => nameOf(id) === nameOf(type.id))!);
      const own: [node: ESTree.Node, suffix: string][] = [];
      const foreign = new Set<string>();
      const ownPatterns = new Set<object>();
      new Visitor({
        MethodDefinition: ({ key }) => void own.push([key, '']),
        MemberExpression({ object, property, computed }) {
          if (computed) return;
          if (object.type === 'ThisExpression') own.push([property, '']);
          else foreign.add(nameOf(property));
        },
        VariableDeclarator: ({ id, init }) => void (init?.type === 'ThisExpression' && ownPatterns.add(id)),
        ObjectPattern(pattern) {
          for (const field of pattern.properties) {
            if (!('key' in field)) continue;
            if (ownPatterns.has(pattern)) own.push([field.key, field.shorthand ? `: ${nameOf(field.key)}` : '']);
            else foreign.add(nameOf(field.key));
          }
        },
      }).visit({ type: 'Program', body: [type] } as ESTree.Program);
      const first = taken(nameOf(type.superClass));
      for (const [node, suffix] of own) {
        const place = names.indexOf(nameOf(node));
        if (place >= 0 && !foreign.has(nameOf(node))) {
          const prefix = nameOf(node).startsWith('_$') ? '_$' : '';
          edits.push([node.start, node.end, prefix + LETTERS[first + place] + suffix]);
        }
      }
    }
    for (const [start, end, name] of edits.sort(([a], [b]) => b - a))
      text = text.slice(0, start) + name + text.slice(end);
    writeFileSync(path, text);
  }
}
