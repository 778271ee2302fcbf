import type { Format } from '../files/download.js';
import type { Hint } from '../files/hints.js';
import type { JoinChoice } from '../files/join.js';
import { count } from '../files/table.js';
import type { FileTasks } from '../files/worker.js';
import { load } from '../load.js';
import { TaskQueue } from '../tasks.js';
import { byId, element, fieldsOf, formatNumber, type State, showCells, statusOf } from './dom.js';
import { FileCard } from './file-card.js';
import { highlight } from './highlight.js';
import { KeyPicker } from './key-picker.js';

const SAMPLE_FILES = ['airports.csv', 'zipcodes.csv'];
const SAMPLE_KEY = ['city', 'state'];

/** A hint, with a button where the form can do what it advises. */
function hintItem({ text, fix }: Hint): HTMLElement {
  if (fix === undefined) return element('li', text);
  const button = element('button', fix.label, 'quiet');
  button.addEventListener('click', () => {
    byId<HTMLSelectElement>('comparer').value = fix.rules.comparer;
    for (const name of ['trim', 'zeros'] as const) byId<HTMLInputElement>(name).checked = fix.rules[name];
    byId('comparer').focus({ preventScroll: true });
    byId('join').dispatchEvent(new Event('change'));
  });
  return element('li', [element('span', text), button], 'row');
}

function showJoin({ report, columns, rows, rowCount, code }: ReturnType<FileTasks['join']>): void {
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
  byId('hints').replaceChildren();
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
  const tasks = new TaskQueue<FileTasks>('files-worker.js');
  const [joining, saving] = [statusOf(byId('join-status')), statusOf(byId('download-status'))];
  const downloads = byId('downloads');
  const buttons = downloads.querySelectorAll('button');
  const isSaving = (): boolean => byId('download-status').dataset.state === 'busy';
  const forgetDownload = (): void => {
    if (!isSaving()) saving.say('done', '');
  };

  // Hints try other rules on every key, which takes seconds for large files, so the result does not wait for them.
  const explain = (choice: JoinChoice, joined: string): void => {
    joining.say('busy', `${joined} Looking for hints…`);
    tasks.run(form, 'hints', choice, {
      progress: joining.progress,
      result(hints) {
        byId('hints').replaceChildren(...hints.map(hintItem));
        joining.say('done', joined);
      },
      failure: ({ message }) => joining.say('failed', `${joined} The hints failed: ${message}`),
    });
  };
  const join = (): void => {
    const { comparer, kind, trim, zeros } = fieldsOf(form);
    const choice = { keys: picker.keys, comparer, kind, trim: Boolean(trim), zeros: Boolean(zeros) } as JoinChoice;
    joining.say('busy', 'Joining…');
    outcome.inert = true;
    tasks.run(form, 'join', choice, {
      progress: joining.progress,
      result(result) {
        showJoin(result);
        Object.assign(outcome, { hidden: false, inert: false });
        explain(choice, `Joined: ${count(result.rowCount, 'row')}.`);
      },
      failure({ message }) {
        outcome.hidden = true;
        joining.say('failed', `The join failed: ${message}`);
      },
    });
  };
  const joinAgain = (): void => {
    forgetDownload();
    join();
  };
  const picker = new KeyPicker(joinAgain);
  form.addEventListener('change', joinAgain);

  const cards: FileCard[] = [0, 1].map(
    (side) =>
      new FileCard(side, tasks, (state) => {
        if (state === 'busy') forgetDownload();
        const [first, second] = cards.map((card) => card.columns);
        tasks.cancel(form);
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
      picker.choose(SAMPLE_KEY.map((name) => [name, name]));
      for (const [side, file] of files.entries()) cards[side].take(file);
    } catch (error) {
      cards[0].fail({ message: `The sample could not be loaded: ${(error as Error).message}` });
    }
  });

  // A download has an owner and a status of its own, so it is finished and told of whatever is changed meanwhile.
  for (const button of buttons) {
    const name = `joined.${button.value}`;
    const report = (state: State, text: string): void => {
      saving.say(state, text);
      // A button that is `disabled` would lose the keyboard's focus.
      for (const each of buttons) each.ariaDisabled = String(state === 'busy');
    };
    button.addEventListener('click', () => {
      if (isSaving()) return;
      report('busy', `Writing ${name}…`);
      tasks.run(downloads, 'download', button.value as Format, {
        progress: saving.progress,
        result({ file, note }) {
          save(file, name);
          const when = outcome.hidden || outcome.inert ? ', as the result was before your last change' : '';
          report('done', `Saved ${name}${when}. ${note}`.trim());
        },
        failure: ({ message }) => report('failed', message),
      });
    });
  }
}
