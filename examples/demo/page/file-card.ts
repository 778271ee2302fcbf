import { count, MAX_BYTES, quote, type ReadOptions } from '../files/table.js';
import type { Failure } from '../files/worker.js';
import { byId, element, fieldsOf, formatNumber, showCells, showProgress } from './dom.js';
import { Lane } from './tasks.js';

/** The place for one of the two files: it takes the file, says how it was read, and asks where that is unclear. */
export class FileCard {
  /** Set while the worker holds this file's table. */
  columns: readonly string[] | undefined;
  private file: File | undefined;
  private readonly lane = new Lane();
  private readonly card: HTMLElement;
  private readonly form: HTMLFormElement;

  constructor(
    private readonly side: number,
    private readonly onChange: () => void,
  ) {
    this.card = byId(side === 0 ? 'first' : 'second');
    this.card.append(byId<HTMLTemplateElement>('file-card').content.cloneNode(true));
    this.form = this.part('form');
    this.form.addEventListener('change', () => this.form.reportValidity() && this.read());
    this.part('.role').textContent = side === 0 ? 'First file (outer)' : 'Second file (inner)';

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
    const names = others.map(({ name }) => quote(name)).join(' and ');
    this.part('.left-out').textContent =
      names && `A card holds one file, so ${names} was left out. Drop it on the other card.`;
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
    this.lane.cancel();
    if (file.size > MAX_BYTES) {
      const megabytes = (bytes: number): string => `${formatNumber(Math.ceil(bytes / 2 ** 20))} MB`;
      this.fail({
        message: `This file has ${megabytes(file.size)}, and the page takes up to ${megabytes(MAX_BYTES)}.`,
      });
      return;
    }
    const { encoding, separator, header } = fieldsOf(this.form);
    const options: ReadOptions = {
      encoding: encoding || undefined,
      separator: separator || undefined,
      header: header ? Number(header) : undefined,
    };
    const bar = this.part<HTMLProgressElement>('progress');
    this.show('reading', 'Reading…');
    showProgress(bar);
    this.lane.run(
      'read',
      { side: this.side, file, options },
      {
        progress: (fraction) => showProgress(bar, fraction),
        failure: (failure) => this.fail(failure),
        result: ({ columns, rows, rowCount, format, notes }) => {
          this.show('ready', [count(rowCount, 'row'), count(columns.length, 'column'), ...format].join(' · '), columns);
          this.part('.notes').replaceChildren(...notes.map((note) => element('li', note)));
          showCells(this.part('table'), columns, rows);
        },
      },
    );
  }

  private show(state: 'reading' | 'ready' | 'failed', text: string, columns?: readonly string[]): void {
    this.card.dataset.state = state;
    this.part('[role=status]').textContent = text;
    this.part('progress').hidden = true;
    this.part('.notes').replaceChildren();
    for (const field of this.form.querySelectorAll('[name]')) field.ariaInvalid = null;
    this.columns = columns;
    this.onChange();
  }

  private part<T extends HTMLElement = HTMLElement>(selector: string): T {
    return this.card.querySelector<T>(selector)!;
  }
}
