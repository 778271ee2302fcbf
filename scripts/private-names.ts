// A minifier cannot tell that a member is private, and so leaves its name in every page's download. This shortens such
// names. It touches only what is read from `this` in the class that declares it, so no other object's property can be hit.
import { readFileSync } from 'node:fs';
import { type ESTree, parseSync, Visitor } from 'rolldown/utils';

export const LETTERS = 'etaoinsrlcdhupmfgbvywkxqjzETAOINSRLCDHUPMFGBVYWKXQJZ';

const nameOf = (node: object | null): string => (node !== null && 'name' in node ? String(node.name) : '');

function classesIn(path: string, text = readFileSync(path, 'utf8')): ESTree.Class[] {
  const classes: ESTree.Class[] = [];
  new Visitor({ ClassDeclaration: (node) => void classes.push(node) }).visit(parseSync(path, text).program);
  return classes;
}

function privateNames({ body }: ESTree.Class): string[] {
  const members = body.body.flatMap((member): object[] =>
    'kind' in member && member.kind === 'constructor' ? member.value.params : [member],
  ) as { accessibility?: string; static?: boolean; key?: object; parameter?: { left?: object } }[];
  const own = members.filter((member) => member.accessibility === 'private' && !member.static);
  return [...new Set(own.map(({ key, parameter }) => nameOf(key ?? parameter!.left ?? parameter!)))];
}

/** Where a compiled class names each member of `this`, unless it also reads that name from something else. */
function usesOfThis(type: ESTree.Class): { node: ESTree.Node; isShorthand?: boolean }[] {
  const uses: ReturnType<typeof usesOfThis> = [];
  const foreign = new Set<string>();
  const ownPatterns = new Set<object>();
  new Visitor({
    MethodDefinition: ({ key, computed }) => void (computed || uses.push({ node: key })),
    MemberExpression({ object, property, computed }) {
      if (computed) return;
      if (object.type === 'ThisExpression') uses.push({ node: property });
      else foreign.add(nameOf(property));
    },
    VariableDeclarator: ({ id, init }) => void (init?.type === 'ThisExpression' && ownPatterns.add(id)),
    ObjectPattern(pattern) {
      for (const field of pattern.properties) {
        if (!('key' in field)) continue;
        if (ownPatterns.has(pattern)) uses.push({ node: field.key, isShorthand: field.shorthand });
        else foreign.add(nameOf(field.key));
      }
    },
  }).visit({ type: 'Program', body: [type] } as ESTree.Program);
  return uses.filter(({ node }) => !foreign.has(nameOf(node)));
}

/** Takes the paths of some sources. Gives the function that shortens the names in the compiled text of one of them. */
export function privateNameShortener(sources: readonly string[]): (source: string, compiled: string) => string {
  const declared = sources.flatMap((source) => classesIn(source));
  /** How many letters a class and its bases take. Classes of one name count as the largest. */
  const taken = (name: string): number => {
    const types = declared.filter(({ id }) => nameOf(id) === name);
    return Math.max(0, ...types.map((type) => privateNames(type).length + taken(nameOf(type.superClass))));
  };
  return (source, compiled) => {
    const originals = classesIn(source);
    const edits = classesIn('compiled.js', compiled).flatMap((type) => {
      const names = privateNames(originals.find(({ id }) => nameOf(id) === nameOf(type.id))!);
      const first = taken(nameOf(type.superClass));
      if (first + names.length > LETTERS.length) throw new Error(`${nameOf(type.id)} has too many private members`);
      return usesOfThis(type).flatMap(({ node, isShorthand }) => {
        const name = nameOf(node);
        if (!names.includes(name)) return [];
        const short = (name.startsWith('_$') ? '_$' : '') + LETTERS[first + names.indexOf(name)];
        return { node, text: isShorthand ? `${short}: ${name}` : short };
      });
    });
    return edits
      .sort((a, b) => b.node.start - a.node.start)
      .reduce((code, { node, text }) => code.slice(0, node.start) + text + code.slice(node.end), compiled);
  };
}
