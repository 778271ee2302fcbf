import { from } from 'hashlinq';
import { table } from 'hashlinq/columns';
import { count } from '../files/table.js';
import { type FlightColumns, load, loadJson } from '../load.js';
import { byId, element, fieldsOf, fillTable, formatNumber, statusOf } from './dom.js';
import { listing } from './listing.js';
import { type Choice, type Place, query, wordsOf } from './query.js';

const SHOWN_ROWS = 10;
/** The mean delay of a few flights is chance, and would top the ranking. */
const FLIGHTS_FOR_A_MEAN = 10;

type Result = ReturnType<typeof query>;
type Cell = [name: string, value: string | number];

function readChoice(form: HTMLFormElement): Choice {
  const { search, minDistance, end, group, rank } = fieldsOf(form);
  const minFlights = rank === 'delay' ? FLIGHTS_FOR_A_MEAN : 1;
  return { ...({ end, group, rank } as Choice), words: wordsOf(search), minDistance: Number(minDistance), minFlights };
}

function showTable(groups: Result, rank: Choice['rank']): void {
  const rows = groups.map((group) => Object.entries(group) as Cell[]);
  const heads = (rows[0] ?? []).map(([name, value]) => {
    const head = element('th', name, typeof value);
    if (name === rank) head.ariaSort = 'descending';
    return head;
  });
  const cell = ([name, value]: Cell): HTMLElement => {
    if (typeof value === 'string') return element('td', value, 'string');
    const figure = element('td', formatNumber(value, name === 'delay' ? 1 : 0), 'number');
    if (name !== rank) return figure;
    figure.classList.add('ranked');
    figure.style.setProperty('--share', `${value > 0 ? (100 * value) / groups[0][rank]! : 0}%`);
    return figure;
  };
  const lines = rows.map((cells) => cells.map(cell));
  fillTable(byId('result'), heads, lines);
}

function summary(groups: Result, { minFlights }: Choice): string {
  const least = minFlights > 1 ? ` of ${minFlights} flights or more` : '';
  if (groups.length === 0) return `No ${least ? 'group' : 'flight'}${least} matches. Try a shorter search or distance.`;
  const flights = from(groups).sum((group) => group.flights);
  const shown = groups.length > SHOWN_ROWS ? `, top ${SHOWN_ROWS} shown` : '';
  return `${count(flights, 'flight')} in ${count(groups.length, 'group')}${least}${shown}`;
}

/** Loads the data, then runs the query again at every change of the form. */
export async function startExplorer(): Promise<void> {
  const form = byId<HTMLFormElement>('choices');
  const { say, progress } = statusOf(byId('summary'));
  const [columns, places, source] = await Promise.all([
    loadJson<FlightColumns>('flights.json', progress),
    loadJson<Place[]>('airports.json'),
    load('query.txt').then((response) => response.text()),
  ]);
  const [flights, airports] = [table(columns), table(places)];

  const update = (): void => {
    const choice = readChoice(form);
    const groups = query(flights, airports, choice);
    byId('distance').textContent = formatNumber(choice.minDistance);
    byId('code').replaceChildren(listing(source, choice));
    say('done', summary(groups, choice));
    showTable(groups.slice(0, SHOWN_ROWS), choice.rank);
  };
  form.addEventListener('input', update);
  update();
}
