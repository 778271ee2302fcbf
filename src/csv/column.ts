import { describe } from '../checks/describe.js';
import { Chunk, nullChunk } from '../columnar/storage/chunk.js';
import { type LazyChunk, StoredColumn, type Traits } from '../columnar/storage/column.js';
import { chunkOf } from '../columnar/storage/encode.js';
import { Entries } from '../columnar/storage/entries.js';
import { codesIn, type Kind } from '../columnar/storage/form.js';
import { Page } from '../columnar/storage/page.js';
import type { SourceColumn } from '../columns/table/records.js';
import type { Batch } from './batch.js';
import type { Dictionary } from './dictionary.js';
import { CsvError } from './error.js';
import type { Picked } from './layout/names.js';
import { decodedOf, encodeValues } from './values/encode.js';
import { NumberReading } from './values/numbers.js';
import { readValues } from './values/read-values.js';
import type { Reading } from './values/reading.js';
import { Spelling } from './values/spelling.js';

/** Some rows of a column. Values have a spelling for as long as they may have to be read again. */
interface Part {
  chunk: Chunk;
  readonly spelling?: Spelling | undefined;
  /** If the opposite reading gives other values: the one that gave these. */
  readonly doubtedReading?: Reading | undefined;
}

const CHOICES = {
  decimalMark: "a decimal point or a decimal comma. Give the option decimalMark: '.' or ','",
  dateOrder: "the day or the month first. Give the option dateOrder: 'dmy' or 'mdy'",
};

/**
 * Reads one column, a batch at a time. It tries one reading until a cell does not fit, and then the next that the earlier
 * cells allow. When none is left it is text. No cell is read from the file twice, and none more than twice in all.
 */
export class ColumnReader {
  private readonly parts: Part[] = [];
  private hasValues = false;
  /** The first cell that the first two readings disagree on. */
  private doubt: { readonly text: string; readonly line: number } | undefined;

  /** @param readings Those that are left, of which the first is in use. */
  constructor(
    readonly picked: Picked,
    private readings: readonly Reading[],
    private readonly dictionary: Dictionary,
  ) {}

  get isEmpty(): boolean {
    return this.parts.every(({ chunk }) => chunk.form.kind === 'null');
  }

  get hasDecimalCommas(): boolean {
    const [reading] = this.readings;
    return reading instanceof NumberReading && reading.mark === ',';
  }

  read(batch: Batch): void {
    batch.locate(this.picked.position);
    const isEmpty = batch.empty === batch.count;
    this.parts.push(isEmpty ? { chunk: nullChunk(batch.count) } : (this.readValues(batch) ?? this.readText(batch)));
  }

  /**
   * @param presumesPoint Whether a number that can be read two ways has a decimal point.
   * @yields Between steps that take long.
   */
  *finish(presumesPoint: boolean, zone: string | undefined): Generator<void, SourceColumn> {
    const { parts, picked, readings } = this;
    const [reading] = readings;
    this.dictionary.close();
    if (picked.kind === undefined && this.isEmpty) return [new StoredColumn('null', this.textChunks('null'))];
    if (reading === undefined) return [new StoredColumn('string', this.textChunks('string'))];

    if (this.doubt !== undefined && this.opposite !== undefined && !(presumesPoint && reading.kind !== 'date')) {
      const { text, line } = this.doubt;
      const option = optionFor(reading);
      const problem = `${describe(text)} can be read with ${CHOICES[option]}`;
      const error = new CsvError(problem, { line, column: picked.name, option });
      if (picked.kind !== undefined) throw error;
      return [new StoredColumn('other', this.textChunks('other')), error];
    }
    for (const part of parts) {
      if ((part.doubtedReading ?? reading) === reading) continue;
      const texts = part.spelling!.textsOf(part.chunk);
      const values = texts.map((text) => (text === null ? null : decodedOf(reading.read(text)!, reading.kind)));
      part.chunk = chunkOf(values, reading.kind);
      yield;
    }
    const chunks = parts.map(({ chunk }) => chunk);
    const traits = reading.kind === 'number' ? traitsOf(chunks) : {};
    return [new StoredColumn(reading.kind, chunks, traits), undefined, reading.kind === 'date' ? zone : undefined];
  }

  /** The other way to read the same kind, until a cell has ruled one of the two out. */
  private get opposite(): Reading | undefined {
    const [first, second] = this.readings;
    return second?.kind === first.kind ? second : undefined;
  }

  private readValues(batch: Batch): Part | undefined {
    const isAsked = this.picked.kind !== undefined;
    for (let misfit = 0; this.readings.length > 0; this.readings = this.readings.slice(1)) {
      const [reading] = this.readings;
      const { firstFilled } = batch;
      const isHopeless = !this.hasValues && reading.read(batch.textOf(firstFilled)) === null;
      const findings = isHopeless ? firstFilled : readValues(batch, reading, this.opposite);
      if (typeof findings === 'number') {
        misfit = Math.max(misfit, findings);
        if (isAsked && this.readings.length === 1) throw this.misfitError(batch, misfit);
        continue;
      }
      this.hasValues = true;
      this.readings = findings.hasProof ? [reading] : this.readings.filter(({ kind }) => kind === reading.kind);
      const hasDoubt = !findings.hasProof && findings.doubt < batch.count;
      if (hasDoubt) this.doubt ??= { text: batch.textOf(findings.doubt), line: batch.lineOf(findings.doubt) };
      return {
        chunk: encodeValues(batch, reading.kind, findings),
        spelling: hasDoubt || !isAsked ? new Spelling(batch, reading, findings.shapes) : undefined,
        doubtedReading: hasDoubt ? reading : undefined,
      };
    }
    return undefined;
  }

  private readText(batch: Batch): Part {
    const { count } = batch;
    const codes = this.dictionary.encode(batch);
    if (codes !== null) return { chunk: codes };
    const entries = new Entries([new Page(null, batch.copyTexts(count))]);
    return { chunk: new Chunk(codesIn('string', entries), count, null, batch.copyValid(), 0, count - 1) };
  }

  /** Values are spelt again only when a query reads them. */
  private textChunks(kind: Kind): (Chunk | LazyChunk)[] {
    return this.parts.map(({ chunk, spelling }) => (spelling ? lazyText(chunk, spelling, kind) : chunk));
  }

  private misfitError(batch: Batch, row: number): CsvError {
    const { name, kind } = this.picked;
    const advice = 'Give another kind in the option columns, or list it in nulls if it means that there is no value';
    const problem = `${describe(batch.textOf(row))} does not fit the kind '${kind}', or is not written as the other cells are`;
    return new CsvError(`${problem}. ${advice}`, { line: batch.lineOf(row), column: name, option: 'columns' });
  }
}

const optionFor = ({ kind }: Reading): keyof typeof CHOICES => (kind === 'date' ? 'dateOrder' : 'decimalMark');

function lazyText(values: Chunk, spelling: Spelling, kind: Kind): LazyChunk {
  const make = (): Chunk => {
    const chunk = chunkOf(spelling.textsOf(values), kind);
    if (kind === 'string') chunk.form.entries!.pages[0].dropValues();
    return chunk;
  };
  return { length: values.length, make };
}

function traitsOf(chunks: readonly Chunk[]): Traits {
  const others = chunks.filter(({ form }) => form.lane !== 'ints' || form.scale > 0);
  const isWhole = ({ form, items }: Chunk): boolean =>
    form.lane === 'floats' && (items as Float64Array).every(Number.isInteger);
  return { isInt32: others.length === 0, isWhole: others.every(isWhole) };
}
