import type { Format } from '../files/download.js';
import type { Hint } from '../files/hints.js';
import type { JoinChoice } from '../files/join.js';
import { count } from '../files/table.js';
import { load } from '../load.js';
import { byId, element, fieldsOf, formatNumber, showCells, showProgress } from './dom.js';
import { FileCard } from './file-card.js';
import { highlight } from './highlight.js';
import { KeyPicker } from './key-picker.js';
import { Lane, type Result } from './tasks.js';

const SAMPLE_FILES = ['airports.csv', 'zipcodes.csv'];
const SAMPLE_KEYS = [
  ['city', 'city'],
  ['state', 'state'],
] as const;

/** A hint, with a button where the form can do what it advises. */
function hintItem({ text, fix }: Hint): HTMLElement {
  if (fix === undefined) return element('li', [element('span', text)], 'row');
  const button = element('button', fix.label, 'quiet');
  button.addEventListener('click', () => {
    byId<HTMLSelectElement>('comparer').value = fix.rules.comparer;
    for (const name of ['trim', 'zeros'] as const) byId<HTMLInputElement>(name).checked = fix.rules[name];
    byId('comparer').focus({ preventScroll: true });
    byId('join').dispatchEvent(new Event('change'));
  });
  return element('li', [element('span', text), button], 'row');
}

function showJoin({ report, hints, columns, rows, rowCount, code }: Result<'join'>): void {
  const matched = (all: number, unmatched: number): string =>
    `${formatNumber(all - unmatched)} of ${formatNumber(all)}`;
  const figures = {
    'Rows in the result': formatNumber(rowCount),
    'First file, matched': matched(report.outerRows, report.unmatchedOuter),
    'Second file, matched': matched(report.innerRows, report.unmatchedInner),
    Relation: report.resultRows === 0 ? 'no match' : report.relation.replace('To', ' to ').toLowerCase(),
  };
  byId('figures').replaceChildren(
    ...Object.entries(figures).map(([name, value]) => element('div', [element('dt', name), element('dd', value)])),
  );
  byId('hints').replaceChildren(...hints.map(hintItem));
  byId('join-code').replaceChildren(...highlight(code));
  byId('shown').textContent = rowCount > rows.length ? `The first ${rows.length} rows` : count(rowCount, 'row');
  showCells(byId('joined'), columns, rows);
}

function save(file: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function startJoinPanel(): void {
  const form = byId<HTMLFormElement>('join');
  const outcome = byId('outcome');
  const downloads = byId<HTMLFieldSetElement>('downloads');
  const bar = byId<HTMLProgressElement>('join-progress');
  // A download has a lane of its own, so that it is finished whatever is changed meanwhile.
  const [lane, downloadLane] = [new Lane(), new Lane()];
  const progress = (fraction?: number): void => showProgress(bar, fraction);
  const reports = { join: ['', 'done'], download: ['', 'done'] };
  const say = (job: keyof typeof reports, text: string, state: 'busy' | 'done' | 'failed'): void => {
    if (job === 'join' && state === 'busy' && reports.download[1] !== 'busy') reports.download = ['', 'done'];
    reports[job] = [text, state];
    const isBusy = reports.join[1] === 'busy' || reports.download[1] === 'busy';
    byId('join-status').textContent = `${reports.download[0]} ${reports.join[0]}`.trim();
    byId('files').dataset.state = isBusy ? 'busy' : state;
    downloads.disabled = isBusy;
    bar.hidden = true;
    if (isBusy) progress();
  };

  const join = (): void => {
    const { comparer, kind, trim, zeros } = fieldsOf(form);
    const choice = { keys: picker.keys, comparer, kind, trim: Boolean(trim), zeros: Boolean(zeros) } as JoinChoice;
    say('join', 'Joining…', 'busy');
    outcome.ariaBusy = 'true';
    lane.run('join', choice, {
      progress,
      result(result) {
        showJoin(result);
        Object.assign(outcome, { hidden: false, ariaBusy: null });
        say('join', `Joined: ${count(result.rowCount, 'row')}.`, 'done');
      },
      failure({ message }) {
        outcome.hidden = true;
        say('join', `The join failed: ${message}`, 'failed');
      },
    });
  };
  const picker = new KeyPicker(join);
  form.addEventListener('change', join);

  const cards: FileCard[] = [0, 1].map(
    (side) =>
      new FileCard(side, () => {
        const [first, second] = cards.map((card) => card.columns);
        lane.cancel();
        say('join', '', 'done');
        outcome.hidden = true;
        byId('joining').hidden = !first || !second;
        if (!first || !second) return;
        picker.offer([first, second]);
        join();
      }),
  );

  byId('sample').addEventListener('click', async () => {
    try {
      const files = await Promise.all(
        SAMPLE_FILES.map(async (name) => new File([await (await load(name)).blob()], name)),
      );
      form.reset();
      picker.keys = SAMPLE_KEYS;
      byId('guess').hidden = true;
      for (const [side, file] of files.entries()) cards[side].take(file);
    } catch (error) {
      cards[0].fail({ message: `The sample could not be loaded: ${(error as Error).message}` });
    }
  });

  for (const button of downloads.querySelectorAll('button')) {
    const name = `joined.${button.value}`;
    button.addEventListener('click', () => {
      say('download', `Writing ${name}…`, 'busy');
      downloadLane.run('download', button.value as Format, {
        progress,
        result({ file, note }) {
          save(file, name);
          say('download', `Saved ${name}. ${note}`.trim(), 'done');
        },
        failure: ({ message }) => say('download', message, 'failed'),
      });
    });
  }
}
