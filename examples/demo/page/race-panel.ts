import type { Outcome, RaceMessage, RaceRequest, Timing } from '../race/messages.js';
import { byId, element, fieldsOf, formatNumber, plural } from './dom.js';

const LABELS: Record<Timing['name'], string> = { wasm: 'hashlinq, Wasm', js: 'hashlinq, TypeScript', map: 'Map' };

function comparison(time: number, mapTime: number): string {
  return time <= mapTime
    ? `${formatNumber(mapTime / time, 1)}× as fast as Map`
    : `${formatNumber(time / mapTime, 1)}× as slow as Map`;
}

function chart({ timings, noWasm }: Outcome): HTMLElement[] {
  const slowest = Math.max(...timings.map(({ ms }) => ms));
  const mapTime = timings.find(({ name }) => name === 'map')!.ms;
  const lanes = timings.map(({ name, ms }) => {
    const bar = element('span', '', 'bar');
    bar.style.width = `${(100 * ms) / slowest}%`;
    const figure = element('span', [element('b', `${formatNumber(ms, ms < 10 ? 2 : 1)} ms`)], 'figure');
    if (name !== 'map') figure.append(` ${comparison(ms, mapTime)}`);
    return element('li', [element('span', LABELS[name]), figure, element('span', [bar], 'track')], name);
  });
  return noWasm === undefined ? lanes : [element('li', `Wasm is unavailable here: ${noWasm}`, 'absent'), ...lanes];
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
    const { kind, size } = fieldsOf(form);
    const [innerRows, outerRows] = size.split('x').map(Number);
    // A worker of its own for each race: code that the JIT tuned for the last kind of key would slow the next.
    worker = new Worker('worker.js', { type: 'module' });
    worker.onerror = (event) => finish(`The race failed: ${event.message ?? 'its worker did not load'}`);
    worker.onmessage = ({ data }: MessageEvent<RaceMessage>) => {
      if (data.type === 'progress') {
        progress.value = data.fraction;
        if (status.textContent !== data.stage) status.textContent = data.stage;
        return;
      }
      byId('chart').replaceChildren(...chart(data));
      finish(
        `${data.noWasm === undefined ? 'All three' : 'Both'} gave the same ${plural(data.rows, 'row')}. Shorter is faster.`,
      );
    };
    worker.postMessage({ kind, innerRows, outerRows } as RaceRequest);
    byId('chart').replaceChildren();
    button.textContent = 'Stop';
    progress.value = 0;
    progress.hidden = false;
    status.textContent = 'Making the rows…';
  };

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    if (worker === undefined) start();
    else finish('Stopped.');
  });
  // Bars must never stand under settings that they were not measured with.
  form.addEventListener('change', () => {
    byId('chart').replaceChildren();
    finish('Ready.');
  });
}
