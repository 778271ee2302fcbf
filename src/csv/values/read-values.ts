import type { Exact } from '../../columnar/storage/exact.js';
import type { Batch } from '../batch.js';
import { NANOS, SHAPED, STYLES, UNREAD, VALUES, VERBATIM } from '../machine/protocol.js';
import type { Reading } from './reading.js';
import type { Shape } from './shape.js';

/** A style is a byte. Any further cells are read one by one. */
const MAX_SHAPES = 256 - SHAPED;

/** What there is to know of a column's cells besides their VALUES, NANOS and STYLES. */
export class Findings {
  readonly shapes: Shape[] = [];
  /** By row, the values that no number stands for. */
  readonly exact = new Map<number, Exact>();
  mayHaveNanos = false;
  /** Whether a cell rules the opposite reading out. If none does, the first row that it would read otherwise. */
  hasProof = false;
  doubt = Infinity;
}

/** Reads the cells at hand, or gives a row that does not fit. It looks for evidence against an `opposite` reading. */
export function readValues(batch: Batch, reading: Reading, opposite: Reading | undefined): Findings | number {
  const { space, count } = batch;
  const { bytes, words, floats } = space;
  const findings = new Findings();
  const { shapes } = findings;
  for (let at = 0, end = reading.start(batch); at < end; ) {
    const row = space.word(UNREAD + at * 4);
    const text = batch.textOf(row);
    const cell = reading.read(text);
    if (cell === null) return row;
    findings.mayHaveNanos ||= cell.nanos !== undefined;
    if (opposite !== undefined && !findings.hasProof) {
      const other = opposite.read(text);
      if (other === null) findings.hasProof = true;
      else if (!Object.is(other.value, cell.value)) findings.doubt = Math.min(findings.doubt, row);
    }
    const length = shapes.length < MAX_SHAPES ? (cell.shape?.load(space) ?? 0) : 0;
    if (length > 0) {
      end = reading.match(batch, at, end, length, SHAPED + shapes.length, cell.shape!);
      shapes.push(cell.shape!);
    } else {
      floats[(VALUES >> 3) + row] = cell.value;
      words[(NANOS >> 2) + row] = cell.nanos ?? 0;
      bytes[STYLES + row] = VERBATIM;
      if (cell.exact !== undefined) findings.exact.set(row, cell.exact);
      at++;
    }
  }

  const witness = opposite && reading.witness?.(batch, shapes);
  for (let row = 0; witness !== undefined && row < count && !findings.hasProof; row++) {
    const evidence = witness(floats[(VALUES >> 3) + row], bytes[STYLES + row]);
    if (evidence === 'proof') findings.hasProof = true;
    else if (evidence === 'doubt' && row < findings.doubt) findings.doubt = row;
  }
  reading.settle?.(batch, shapes);
  return findings;
}
