import { readFileSync } from 'node:fs';
import * as core from 'hashlinq';
import * as shared from 'hashlinq/concurrent';
import { expect, it } from 'vitest';
import { Collection } from '../../src/collections/collection.js';

const report = readFileSync('docs/api-report.md', 'utf8');
const CLASSES = Object.entries({ ...core, ...shared }).filter(
  ([name, Type]) => Type.prototype instanceof Collection && name !== 'Lookup',
);

/** The members that the report lists for a class and its bases. */
function publicMembers(name) {
  const [, heading, body] = new RegExp(`class ${name}(<[^{]*)\\{\\n([^]*?)^\\}`, 'm').exec(report);
  const base = /> extends (\w+)/.exec(heading)?.[1];
  return [...body.match(/(?<=^ {2}(?:abstract |readonly |get )*)\w+(?=[<(:])/gm), ...(base ? publicMembers(base) : [])];
}

it.each(CLASSES)("%s has no hidden member that a subclass's could replace", (name, Type) => {
  const members = [];
  for (let part = new Type(); part !== Object.prototype; part = Object.getPrototypeOf(part)) {
    members.push(...Object.getOwnPropertyNames(part));
  }
  // Test matchers ask every object for the second.
  const known = ['constructor', 'asymmetricMatch', ...publicMembers(name)];
  expect(members.filter((member) => !member.startsWith('_$') && !known.includes(member))).toEqual([]);
});

it.each(['List', 'LinkedList', 'Queue', 'SortedSet', 'HashSet', 'Bag'])(
  'a subclass of %s has fields of its own',
  (name) => {
    class Mine extends Object.fromEntries(CLASSES)[name] {
      version = 'v1';
      head = 'main';
      tree = 'oak';
      index = -1;
      items = null;
      total = 0;
    }
    const mine = new Mine([1, 2]);
    expect([[...mine], mine.size, core.from(mine).sum(), mine.version]).toEqual([[1, 2], 2, 3, 'v1']);
  },
);
