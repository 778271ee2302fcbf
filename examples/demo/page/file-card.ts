import { count, MAX_BYTES, quote, type ReadOptions } from '../files/table.js';
import type { FileTasks } from '../files/worker.js';
import type { Failure, TaskQueue } from '../tasks.js';
import { byId, element, fieldsOf, formatNumber, type State, showCells, statusOf } from './dom.js';

/** The place for one of the two files: it takes the file, says how it was read, and asks where that is unclear. */
export class FileCard {
  /** Set while the worker holds this file's table. */
  columns: readonly string[] | undefined;
  private file: File | undefined;
  private readonly card: HTMLElement;
  private readonly form: HTMLFormElement;

  constructor(
    private readonly side: number,
    private readonly tasks: TaskQueue<FileTasks>,
    private readonly onChange: (state: State) => void,
  ) {
    this.card = byId(side === 0 ? 'first' : 'second');
    this.card.append(byId<HTMLTemplateElement>('file-card').content.cloneNode(true));
    this.form = this.part('form');
    this.form.addEventListener('change', () => this.form.reportValidity() && this.read());
    this.part('.role').textContent = side === 0 ? 'First file' : 'Second file';

    const input = this.part<HTMLInputElement>('input');
    input.addEventListener('change', () => {
      this.take(input.files![0]);
      // Or choosing the same file again, once it is mended, would do nothing.
      input.value = '';
    });
    this.card.addEventListener('dragover', (event) => {
      event.preventDefault();
      this.card.classList.add('dragging');
    });
    this.card.addEventListener('dragleave', () => this.card.classList.remove('dragging'));
    this.card.addEventListener('drop', (event) => {
      event.preventDefault();
      this.card.classList.remove('dragging');
      this.take(...Array.from(event.dataTransfer?.files ?? []));
    });
  }

  take(file?: File, ...others: File[]): void {
    if (file === undefined) return;
    const replaced = this.file && this.file.name !== file.name ? `This file replaces ${quote(this.file.name)}.` : '';
    const leftOut = others.map(({ name }) => `${quote(name)} was left out: a card holds one file.`);
    this.part('[role=alert]').textContent = [replaced, ...leftOut].join(' ').trim();
    this.file = file;
    this.form.reset();
    this.part('.name').textContent = file.name;
    this.part<HTMLDetailsElement>('details').open = false;
    this.read();
  }

  fail({ message, option }: Failure): void {
    this.show('failed', message);
    if (option === undefined) return;
    this.part<HTMLDetailsElement>('details').open = true;
    this.part(`[name=${option}]`).ariaInvalid = 'true';
  }

  private read(): void {
    const file = this.file!;
    this.tasks.cancel(this);
    if (file.size > MAX_BYTES) {
      const [size, most] = [file.size, MAX_BYTES].map((bytes) => formatNumber(Math.ceil(bytes / 2 ** 20)));
      this.fail({ message: `This file has ${size} MB, and the page takes up to ${most} MB.` });
      return;
    }
    const { encoding, separator, header } = fieldsOf(this.form);
    const options: ReadOptions = {
      encoding: encoding || undefined,
      separator: separator || undefined,
      header: header ? Number(header) : undefined,
    };
    const request = { side: this.side, file, options };
    this.show('busy', 'Reading…');
    this.tasks.run(this, 'read', request, {
      progress: statusOf(this.part('[role=status]')).progress,
      failure: (failure) => this.fail(failure),
      result: ({ columns, rows, rowCount, format, notes }) => {
        this.show('done', [count(rowCount, 'row'), count(columns.length, 'column'), ...format].join(' · '), columns);
        this.part('.notes').replaceChildren(...notes.map((note) => element('li', note, 'warning')));
        showCells(this.part('table'), columns, rows);
      },
    });
  }

  private show(state: State, text: string, columns?: readonly string[]): void {
    this.card.dataset.state = state;
    statusOf(this.part('[role=status]')).say(state, text);
    this.part('.notes').replaceChildren();
    for (const field of this.form.querySelectorAll('[name]')) field.ariaInvalid = null;
    this.columns = columns;
    this.onChange(state);
  }

  private part<T extends HTMLElement = HTMLElement>(selector: string): T {
    return this.card.querySelector<T>(selector)!;
  }
}
