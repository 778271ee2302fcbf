import type { Chunk } from '../../columnar/storage/chunk.js';
import { decode, type Spans } from '../../columnar/storage/text.js';
import type { Batch } from '../batch.js';
import { ENDS, PADDED_PLACES, PLACES, PLAIN, SHAPED, STARTS, STYLES, VERBATIM } from '../machine/protocol.js';
import { NumberReading } from './numbers.js';
import type { Reading } from './reading.js';
import type { Shape } from './shape.js';

/**
 * What it takes to give the cells of a chunk back from its values, for a column that turns out to be text when the file has
 * gone by. Cells that one program wrote take nothing. Mixed styles take a byte each, and only odd cells their text.
 */
export class Spelling {
  /** That of all its rows, or of each. */
  private readonly styles: number | Uint8Array;
  private readonly verbatim: { readonly rows: Uint16Array; readonly spans: Spans } | undefined;

  /** It overwrites the places of the cells at hand. */
  constructor(
    batch: Batch,
    private readonly reading: Reading,
    private readonly shapes: readonly Shape[],
  ) {
    const { space, count } = batch;
    const styles = space.bytes.subarray(STYLES, STYLES + count);
    const places = reading instanceof NumberReading ? space.word(PLACES) : 0;
    const fewest = 31 - Math.clz32(places & -places);
    if (places === 0 && shapes.length <= 1) this.styles = SHAPED;
    // Then padding each number to the fewest places that any has gives them all.
    else if (shapes.length === 0 && space.word(PADDED_PLACES) >> fewest <= 1) this.styles = PLAIN + fewest;
    else this.styles = styles.slice();

    const rows: number[] = [];
    for (let row = styles.indexOf(VERBATIM); row >= 0; row = styles.indexOf(VERBATIM, row + 1)) rows.push(row);
    if (rows.length === 0) return;
    for (const cells of [space.wordsAt(STARTS, count), space.wordsAt(ENDS, count)]) {
      for (let i = 0; i < rows.length; i++) cells[i] = cells[rows[i]];
    }
    this.verbatim = { rows: Uint16Array.from(rows), spans: batch.copyTexts(rows.length) };
  }

  textsOf(chunk: Chunk): (string | null)[] {
    const { styles, verbatim, reading, shapes } = this;
    const kept = verbatim && decode(verbatim.spans, 0, verbatim.rows.length);
    let next = 0;
    return chunk.read().map((value, row) => {
      if (verbatim?.rows[next] === row) return kept![next++];
      const style = typeof styles === 'number' ? styles : styles[row];
      return value === null ? null : reading.spell(value, style >= SHAPED ? shapes[style - SHAPED] : style - PLAIN);
    });
  }
}
