export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Strings go in as text nodes, so nothing from the data or the visitor is ever parsed as markup. */
export function element(tag: string, content: string | readonly Node[], className?: string): HTMLElement {
  const node = document.createElement(tag);
  node.append(...(typeof content === 'string' ? [content] : content));
  if (className !== undefined) node.className = className;
  return node;
}

/** Making a format takes far longer than using one. */
const FORMATS = [0, 1, 2].map(
  (n) => new Intl.NumberFormat('en-US', { minimumFractionDigits: n, maximumFractionDigits: n }),
);

export const formatNumber = (value: number, digits: 0 | 1 | 2 = 0): string => FORMATS[digits].format(value);

export function fieldsOf(form: HTMLFormElement): Record<string, string> {
  return Object.fromEntries(new FormData(form)) as Record<string, string>;
}

const MAX_SHOWN_LENGTH = 200;

export function fillTable(table: HTMLElement, heads: HTMLElement[], rows: HTMLElement[][]): void {
  const lines = rows.map((cells) => element('tr', cells));
  table.replaceChildren(element('thead', [element('tr', heads)]), element('tbody', lines));
}

/** Shows cells as they are. A `null` is a cell of a row that is not there. */
export function showCells(table: HTMLElement, columns: readonly string[], rows: readonly (string | null)[][]): void {
  const cell = (text: string | null): HTMLElement =>
    text === null ? element('td', '', 'missing') : element('td', text.slice(0, MAX_SHOWN_LENGTH));
  const heads = columns.map((name) => element('th', name));
  const lines = rows.map((cells) => cells.map(cell));
  fillTable(table, heads, lines);
}

export type State = 'busy' | 'done' | 'failed';

/** A line of text, and after it a progress bar that shows while the state is busy. */
export function statusOf(line: HTMLElement) {
  const bar = line.nextElementSibling as HTMLProgressElement;
  return {
    say(state: State, text: string): void {
      line.dataset.state = state;
      line.textContent = text;
      bar.hidden = state !== 'busy';
      bar.removeAttribute('value');
    },
    progress: (fraction: number): void => bar.setAttribute('value', String(fraction)),
  };
}
