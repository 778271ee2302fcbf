import { count } from '../files/table.js';
import { load } from '../load.js';
import type { Outcome } from '../race/race.js';
import type { KeyKind } from '../race/tables.js';
import type { RaceTasks } from '../race/worker.js';
import { type Failure, TaskQueue } from '../tasks.js';
import { byId, element, fieldsOf, formatNumber, type State, statusOf } from './dom.js';
import { bodyOf, highlight } from './highlight.js';

function comparison(time: number, byHand: number): string {
  const ratio = formatNumber(Math.max(time / byHand, byHand / time), 1);
  return `${ratio === '1.0' ? 'level with' : `${ratio}× as ${time < byHand ? 'fast' : 'slow'} as`} the best by hand`;
}

function chart({ timings, noWasm }: Outcome): HTMLElement[] {
  const slowest = Math.max(...timings.map(({ ms }) => ms));
  const byHand = Math.min(...timings.filter(({ kind }) => kind === 'map').map(({ ms }) => ms));
  const lanes = timings.map(({ label, kind, ms }) => {
    const bar = element('span', '', 'bar');
    bar.style.width = `${(100 * ms) / slowest}%`;
    const figure = element('span', [element('b', `${formatNumber(ms, ms < 10 ? 2 : 1)} ms`)], 'note');
    if (kind !== 'map') figure.append(` ${comparison(ms, byHand)}`);
    return element('li', [element('span', label), figure, element('span', [bar], 'track')], `${kind} row`);
  });
  return noWasm === undefined ? lanes : [element('li', `Wasm is unavailable here: ${noWasm}`, 'warning'), ...lanes];
}

export async function showRaceCode(): Promise<void> {
  const source = await (await load('routes.txt')).text();
  byId('race-table').replaceChildren(...highlight(bodyOf(source, 'routesWithTables')));
  byId('race-query').replaceChildren(...highlight(bodyOf(source, 'routesWithHashlinq')));
  byId('race-by-hand').replaceChildren(...highlight(bodyOf(source, 'routesWithNestedMaps')));
}

export function startRacePanel(): void {
  const form = byId<HTMLFormElement>('race');
  const { say, progress } = statusOf(byId('race-status'));
  const tasks = new TaskQueue<RaceTasks>('race-worker.js');

  const show = (state: State, text: string, bars: HTMLElement[] = []): void => {
    // A new worker for each race: code that the JIT tuned for the last kind of key would slow the next.
    tasks.stop();
    say(state, text);
    byId('start').textContent = state === 'busy' ? 'Stop' : 'Start the race';
    byId('chart').replaceChildren(...bars);
  };
  const listener = {
    progress,
    result: (outcome: Outcome) =>
      show('done', `All gave the same ${count(outcome.rows, 'row')}. ${outcome.finding ?? ''}`.trim(), chart(outcome)),
    failure: ({ message }: Failure) => show('failed', `The race failed: ${message}`),
  };

  form.addEventListener('submit', () => {
    if (byId('race-status').dataset.state === 'busy') return show('done', 'Stopped.');
    const { kind, size, flights } = fieldsOf(form);
    const [innerRows, outerRows] = size.split('x').map(Number);
    show('busy', 'Racing…');
    if (kind === 'routes') tasks.run(form, 'routes', Number(flights), listener);
    else tasks.run(form, 'join', { kind: kind as KeyKind, innerRows, outerRows }, listener);
  });
  // Bars must never stand under settings that they were not measured with.
  form.addEventListener('change', () => {
    byId('engines').dataset.kind = fieldsOf(form).kind;
    show('done', 'Ready.');
  });
}
