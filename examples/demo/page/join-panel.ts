import type { Format } from '../files/download.js';
import type { JoinChoice } from '../files/join.js';
import { load } from '../load.js';
import { byId, element, fieldsOf, formatNumber, plural, showCells, showProgress } from './dom.js';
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
function hintItem(hint: string): HTMLElement {
  const item = element('li', [element('span', hint)]);
  const [, letters, space] = /^Another .* ignoring (case)?(?: and )?(surrounding space)?:/.exec(hint) ?? [];
  if (!letters && !space) return item;
  const button = element('button', `Ignore ${[letters, space && 'spaces'].filter(Boolean).join(' and ')}`, 'quiet');
  button.addEventListener('click', () => {
    if (letters) byId<HTMLSelectElement>('comparer').value = 'case';
    if (space) byId<HTMLInputElement>('trim').checked = true;
    byId(letters ? 'comparer' : 'trim').focus({ preventScroll: true });
    byId('join').dispatchEvent(new Event('change'));
  });
  item.append(button);
  return item;
}

function showJoin({ report, columns, rows, rowCount, code }: Result<'join'>): void {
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
  byId('hints').replaceChildren(...report.hints.map(hintItem));
  byId('join-code').replaceChildren(...highlight(code));
  byId('shown').textContent = rowCount > rows.length ? `The first ${rows.length} rows` : plural(rowCount, 'row');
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
  const lane = new Lane();
  const progress = (fraction?: number): void => showProgress(bar, fraction);
  const say = (text: string, state: 'busy' | 'done' | 'failed'): void => {
    byId('join-status').textContent = text;
    byId('files').dataset.state = state;
    downloads.disabled = state === 'busy';
    bar.hidden = true;
    if (state === 'busy') progress();
  };

  const join = (): void => {
    const { comparer, kind, trim, zeros } = fieldsOf(form);
    const choice = { keys: picker.keys, comparer, kind, trim: Boolean(trim), zeros: Boolean(zeros) } as JoinChoice;
    say('Joining…', 'busy');
    outcome.ariaBusy = 'true';
    lane.run('join', choice, {
      progress,
      result(result) {
        showJoin(result);
        Object.assign(outcome, { hidden: false, ariaBusy: null });
        say(`Joined: ${plural(result.rowCount, 'row')}.`, 'done');
      },
      failure({ message }) {
        outcome.hidden = true;
        say(`The join failed: ${message}`, 'failed');
      },
    });
  };
  const picker = new KeyPicker(join);
  form.addEventListener('change', join);
  form.addEventListener('submit', (event) => event.preventDefault());

  const cards: FileCard[] = [0, 1].map(
    (side) =>
      new FileCard(side, () => {
        const [first, second] = cards.map((card) => card.columns);
        lane.cancel();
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
      for (const [side, file] of files.entries()) cards[side].take(file);
    } catch (error) {
      cards[0].fail({ message: `The sample could not be loaded: ${(error as Error).message}` });
    }
  });

  for (const button of downloads.querySelectorAll('button')) {
    const name = `joined.${button.value}`;
    button.addEventListener('click', () => {
      say(`Writing ${name}…`, 'busy');
      lane.run('download', button.value as Format, {
        progress,
        result({ file, note }) {
          save(file, name);
          say(`Saved ${name}. ${note}`.trim(), 'done');
        },
        failure: ({ message }) => say(message, 'failed'),
      });
    });
  }
}
