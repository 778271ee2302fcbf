import type { JoinChoice } from '../files/join.js';
import { quote } from '../files/table.js';
import { byId, element } from './dom.js';

type Keys = JoinChoice['keys'];
type Columns = readonly [first: readonly string[], second: readonly string[]];

const GUESS = 'This key is a guess from the names of the columns. Check that they hold the same thing.';

function warn(text: string): void {
  Object.assign(byId('key-warning'), { textContent: text, hidden: text === '' });
}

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
      warn(GUESS);
      this.edit([...this.keys, suggest(this.columns, this.keys)]);
    });
  }

  /** Sets a key that is no guess. */
  choose(keys: Keys): void {
    this.keys = keys;
    warn('');
  }

  /** Keeps the pairs that the new columns still have, and says which it drops. */
  offer(columns: Columns): void {
    this.columns = columns;
    const kept = this.keys.filter((pair) => pair.every((name, side) => columns[side].includes(name)));
    const lost = this.keys.filter((pair) => !kept.includes(pair)).map((pair) => pair.map(quote).join(' = '));
    this.keys = kept.length > 0 ? kept : [suggest(columns, [])];
    if (kept.length === 0) warn(GUESS);
    else if (lost.length > 0) {
      warn(
        `The key has lost ${lost.join(' and ')}, for which a new file had no column. Check that the rest is enough.`,
      );
    }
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
          this.choose(this.keys.map((old, i) => (i === part ? [selects[0].value, selects[1].value] : old)));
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
