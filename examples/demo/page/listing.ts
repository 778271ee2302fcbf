import { element } from './dom.js';
import { bodyOf, highlight } from './highlight.js';
import type { Choice } from './query.js';

/** `keys[choice.x]`, `[choice.x]` or `choice.x`. */
const USE_OF_CHOICE = /(keys\[choice\.\w+\]|\[choice\.\w+\]|choice\.\w+)/;

function find(source: string, pattern: RegExp): string {
  const match = pattern.exec(source);
  if (match === null) throw new Error(`query.ts has nothing that matches ${pattern}`);
  return match[1];
}

/** Code with the same value as a use of `choice`. */
function inline(use: string, source: string, choice: Choice): string {
  const value = choice[find(use, /choice\.(\w+)/) as keyof Choice];
  if (use.startsWith('keys')) return find(source, new RegExp(`^  ${value}: (.+ => .+),$`, 'm'));
  return use.startsWith('[') ? `.${value}` : JSON.stringify(value);
}

/**
 * The body of `query`, cut from the source of query.ts, with the visitor's choices written in and marked. There is
 * no second copy of the query that could drift from the one that runs.
 */
export function listing(source: string, choice: Choice): DocumentFragment {
  const body = bodyOf(source, 'query');
  const fragment = new DocumentFragment();
  for (const [position, part] of body.split(USE_OF_CHOICE).entries()) {
    if (position % 2 === 0) fragment.append(...highlight(part));
    else fragment.append(element('mark', inline(part, source, choice)));
  }
  fragment.normalize();
  return fragment;
}
