import type { JoinChoice } from '../files/join.js';
import { byId, element } from './dom.js';

type Keys = JoinChoice['keys'];
type Columns = readonly [first: readonly string[], second: readonly string[]];

const bare = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, '');

/** A pair of columns that is not in use yet: with one name if there is such a pair, and an id before others. */
function suggest([first, second]: Columns, keys: Keys): Keys[number] {
  const free = first.filter((name) => !keys.some(([used]) => used === name));
  const alike = free.flatMap((a) => second.filter((b) => bare(a) === bare(b)).map((b) => [a, b] as const));
  return alike.find(([name]) => /(id|key|code)$/i.test(name)) ?? alike[0] ?? [free[0] ?? first[0], second[0]];
}

/** The pairs of columns that make up the key. */
export class KeyPicker {
  keys: Keys = [];
  private columns: Columns = [[], []];

  constructor(private readonly onChange: () => void) {
    byId('add-key').addEventListener('click', () => {
      byId('guess').hidden = false;
      this.edit([...this.keys, suggest(this.columns, this.keys)]);
    });
  }

  /** Keeps the pairs that the new columns still have. */
  offer(columns: Columns): void {
    this.columns = columns;
    const kept = this.keys.filter((pair) => pair.every((name, side) => columns[side].includes(name)));
    this.keys = kept.length > 0 ? kept : [suggest(columns, [])];
    if (kept.length === 0) byId('guess').hidden = false;
    this.draw();
  }

  private edit(keys: Keys): void {
    this.keys = keys;
    this.draw();
    byId('add-key').focus();
    this.onChange();
  }

  private draw(): void {
    const lines = this.keys.map((pair, part) => {
      const selects = this.columns.map((names, side) => {
        const options = names.map((name) => new Option(name, name, false, name === pair[side]));
        const select = element('select', options) as HTMLSelectElement;
        select.ariaLabel = `Key column ${part + 1} of the ${side === 0 ? 'first' : 'second'} file`;
        // The form hears of the change after this.
        select.addEventListener('change', () => {
          byId('guess').hidden = true;
          this.keys = this.keys.map((old, i) => (i === part ? [selects[0].value, selects[1].value] : old));
        });
        return select;
      });
      const remove = element('button', '×', 'quiet') as HTMLButtonElement;
      Object.assign(remove, {
        type: 'button',
        ariaLabel: `Remove key column ${part + 1}`,
        hidden: this.keys.length === 1,
      });
      remove.addEventListener('click', () => this.edit(this.keys.filter((_, i) => i !== part)));
      return element('li', [selects[0], element('span', '='), selects[1], remove]);
    });
    byId('keys').replaceChildren(...lines);
  }
}
