import { count } from '../files/table.js';
import { load } from '../load.js';
import type { Outcome, RaceMessage, RaceRequest } from '../race/messages.js';
import { byId, element, fieldsOf, formatNumber, showProgress } from './dom.js';
import { bodyOf, highlight } from './highlight.js';

function comparison(time: number, byHand: number): string {
  const ratio = formatNumber(Math.max(time / byHand, byHand / time), 1);
  return `${ratio === '1.0' ? 'level with' : `${ratio}× as ${time < byHand ? 'fast' : 'slow'} as`} the best by hand`;
}

function chart({ timings, noWasm }: Outcome): HTMLElement[] {
  const slowest = Math.max(...timings.map(({ ms }) => ms));
  const byHand = Math.min(...timings.filter(({ engine }) => engine === 'map').map(({ ms }) => ms));
  const lanes = timings.map(({ label, engine, ms }) => {
    const bar = element('span', '', 'bar');
    bar.style.width = `${(100 * ms) / slowest}%`;
    const figure = element('span', [element('b', `${formatNumber(ms, ms < 10 ? 2 : 1)} ms`)], 'figure');
    if (engine !== 'map') figure.append(` ${comparison(ms, byHand)}`);
    return element('li', [element('span', label), figure, element('span', [bar], 'track')], `${engine} row`);
  });
  return noWasm === undefined ? lanes : [element('li', `Wasm is unavailable here: ${noWasm}`, 'absent'), ...lanes];
}

export async function showRaceCode(): Promise<void> {
  const source = await (await load('routes.txt')).text();
  byId('race-query').replaceChildren(...highlight(bodyOf(source, 'routesWithHashlinq')));
  byId('race-by-hand').replaceChildren(...highlight(bodyOf(source, 'routesWithNestedMaps')));
}

export function startRacePanel(): void {
  const form = byId<HTMLFormElement>('race');
  const button = byId('start');
  const progress = byId<HTMLProgressElement>('progress');
  const status = byId('race-status');
  let worker: Worker | undefined;

  const finish = (text: string): void => {
    worker?.terminate();
    worker = undefined;
    button.textContent = 'Start the race';
    progress.hidden = true;
    status.textContent = text;
  };

  const start = (): void => {
    const { kind, size, flights } = fieldsOf(form);
    const [innerRows, outerRows] = size.split('x').map(Number);
    // A worker of its own for each race: code that the JIT tuned for the last kind of key would slow the next.
    worker = new Worker('race-worker.js', { type: 'module' });
    worker.onerror = (event) => finish(`The race failed: ${event.message ?? 'its worker did not load'}`);
    worker.onmessage = ({ data }: MessageEvent<RaceMessage>) => {
      if (data.type === 'progress') {
        progress.value = data.fraction;
        if (status.textContent !== data.stage) status.textContent = data.stage;
        return;
      }
      if (data.type === 'failure') return finish(`The race failed: ${data.reason}`);
      byId('chart').replaceChildren(...chart(data));
      finish(`All gave the same ${count(data.rows, 'row')}. ${data.finding ?? ''}`.trim());
    };
    worker.postMessage({ kind, innerRows, outerRows, flights: Number(flights) } as RaceRequest);
    byId('chart').replaceChildren();
    button.textContent = 'Stop';
    showProgress(progress);
    status.textContent = kind === 'routes' ? 'Loading the flights…' : 'Making the rows…';
  };

  form.addEventListener('submit', () => (worker === undefined ? start() : finish('Stopped.')));
  // Bars must never stand under settings that they were not measured with.
  form.addEventListener('change', () => {
    byId('chart').replaceChildren();
    byId('engines').dataset.kind = fieldsOf(form).kind;
    finish('Ready.');
  });
}
