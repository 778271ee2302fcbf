import { from } from 'hashlinq';
import type { Airport, Flight } from '../../support/rows.js';
import { byId, element, fieldsOf, formatNumber, plural } from './dom.js';
import { listing } from './listing.js';
import { type Choice, query } from './query.js';

const SHOWN_ROWS = 12;

type Result = ReturnType<typeof query>;

async function load(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response;
}

function readChoice(form: HTMLFormElement): Choice {
  const { search, minDistance, end, group, rank } = fieldsOf(form);
  return { search: search.trim().toLowerCase(), minDistance: Number(minDistance), end, group, rank } as Choice;
}

function showTable(rows: Result, rank: Choice['rank']): void {
  const heads = Object.entries(rows[0] ?? {}).map(([name, value]) => {
    const head = element('th', name, typeof value);
    if (name === rank) head.ariaSort = 'descending';
    return head;
  });
  const cell = ([name, value]: [string, string | number]): HTMLElement => {
    const text = typeof value === 'number' ? formatNumber(value, name === 'delay' ? 1 : 0) : value;
    return element('td', text, name === rank ? 'number ranked' : typeof value);
  };
  const lines = rows.map((row) => element('tr', Object.entries(row).map(cell)));
  byId('result').replaceChildren(element('thead', [element('tr', heads)]), element('tbody', lines));
}

function summary(groups: Result): string {
  if (groups.length === 0) return 'No flight matches. Try a shorter search or distance.';
  const flights = from(groups).sum((group) => group.flights);
  const shown = groups.length > SHOWN_ROWS ? `, top ${SHOWN_ROWS} shown` : '';
  return `${plural(flights, 'flight')} in ${plural(groups.length, 'group')}${shown}`;
}

/** Loads the data, then runs the query again at every change of the form. */
export async function startExplorer(): Promise<void> {
  const form = byId<HTMLFormElement>('choices');
  form.addEventListener('submit', (event) => event.preventDefault());
  const [flights, airports, source]: [Flight[], Airport[], string] = await Promise.all([
    load('flights.json').then((response) => response.json()),
    load('airports.json').then((response) => response.json()),
    load('query.txt').then((response) => response.text()),
  ]);

  const update = (): void => {
    const choice = readChoice(form);
    const groups = query(flights, airports, choice);
    byId('distance').textContent = formatNumber(choice.minDistance);
    byId('code').replaceChildren(listing(source, choice));
    byId('summary').textContent = summary(groups);
    showTable(groups.slice(0, SHOWN_ROWS), choice.rank);
  };
  form.addEventListener('input', update);
  update();
}
