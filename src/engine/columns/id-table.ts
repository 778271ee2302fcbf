import type { Plan } from '../../comparers/plan.js';
import { BLOCK_SIZE } from '../block-size.js';
import { engineChoice } from '../configuration.js';
import { acquire, noteGrowth } from '../kernel/pool.js';
import { FOLDED_STRING, IDS, INTS, PAYLOAD_SHIFT, STRING } from '../kernel/protocol.js';
import { borrowBatch, identity, type KeyBatch, returnBatch } from '../keys/key-batch.js';
import { KeyIndex } from '../keys/key-index.js';
import { BLOCK_WORK } from '../keys/policy.js';
import { WasmTable } from '../keys/wasm-table.js';
import type { Chunk } from './chunk.js';
import { NumberChunk } from './number-chunk.js';
import { MAX_BLOCK_BYTES, TextChunk } from './text-chunk.js';

/** Gives ids to blocks of keys. It needs to last only for one call, so it need not keep the keys. */
export interface IdTable {
  /** The ids of some decoded keys. The answer is valid until the next call. */
  idsOf(keys: readonly unknown[], adding: boolean): Int32Array;
  /**
   * The ids of some rows, straight from their buffers, or `null` if they have to be decoded. Null rows get any id,
   * and may use one up. The answer is valid until the next call.
   */
  rawIdsOf(chunk: Chunk, start: number, end: number, adding: boolean): Int32Array | null;
}

/** Ends the work on a kernel table that ran out of memory, lost its lease or met a key that it cannot take. */
class Refusal extends Error {}

const MAX_DENSE_WINDOW = 2 ** 25;

/**
 * Runs `work` on a table in the kernel if one can serve, and otherwise, from the start, on a key index.
 * `keys` and `rows` are guesses at the distinct keys and at all that will be added or looked up.
 */
export function withIdTable<R>(plan: Plan, keys: number, rows: number, work: (table: IdTable) => R): R {
  const choice = engineChoice();
  const isPlain = plan.kind === 'default' || plan.kind === 'ordinal' || plan.kind === 'ignoreCase';
  const lease = isPlain && (choice === 'wasm' || (choice === 'auto' && rows >= BLOCK_WORK)) ? acquire() : null;
  if (lease !== null) {
    const wasm = new WasmTable(lease, plan, false);
    const batch = borrowBatch();
    try {
      wasm.reset(keys, Math.min(rows, MAX_DENSE_WINDOW));
      return work(new KernelIdTable(wasm, plan, batch));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    } finally {
      returnBatch(batch);
      wasm.release();
    }
  }
  const index = new KeyIndex<unknown>(plan, { lasting: false, keys, blockWork: rows });
  try {
    return work({
      idsOf: (block, adding) => index.idsOf(block, adding),
      rawIdsOf: () => null,
    });
  } finally {
    index.release();
  }
}

class KernelIdTable implements IdTable {
  private lengths: Int32Array | undefined;

  constructor(
    private readonly wasm: WasmTable,
    private readonly plan: Plan,
    private readonly batch: KeyBatch,
  ) {}

  idsOf(keys: readonly unknown[], adding: boolean): Int32Array {
    const { batch, wasm } = this;
    if (keys.length > 0) batch.select(keys, 0, keys.length, identity, wasm.stringTag);
    for (let done = 0; done < keys.length; ) {
      const stop = wasm.block(batch, done, adding);
      if (stop === done) throw new Refusal();
      done = stop;
    }
    return batch.ids.subarray(0, keys.length);
  }

  rawIdsOf(chunk: Chunk, start: number, end: number, adding: boolean): Int32Array | null {
    const kernel = this.wasm.lease.use();
    if (kernel === null) throw new Refusal();
    const served =
      chunk instanceof TextChunk
        ? this.sendText(chunk, start, end, adding)
        : chunk instanceof NumberChunk && this.plan.kind === 'default' && this.sendInts(chunk, start, end, adding);
    return served ? kernel.words.subarray(IDS >> 2, (IDS >> 2) + end - start) : null;
  }

  private sendInts(chunk: NumberChunk, start: number, end: number, adding: boolean): boolean {
    const { exports, words } = this.wasm.lease.kernel!;
    if (!chunk.copyInt32s(start, end, words.subarray(INTS >> 2, (INTS >> 2) + BLOCK_SIZE))) return false;
    if (adding) this.afterGrowth(exports.addInts(end - start));
    else exports.findInts(end - start);
    return true;
  }

  /** ASCII is copied as it lies. Other text is decoded once for the block, never row by row. */
  private sendText(chunk: TextChunk, start: number, end: number, adding: boolean): boolean {
    const kernel = this.wasm.lease.kernel!;
    const { bytes, offsets } = chunk;
    const count = end - start;
    // UTF-8 has at least as many bytes as UTF-16 has units.
    const size = offsets[end] - offsets[start];
    if (size > MAX_BLOCK_BYTES) return false;
    const tape = kernel.exports.stage(adding ? count : 0, count, size);
    this.afterGrowth(tape);

    const words = kernel.words;
    const tokens = tape >> 2;
    const textAddress = tape + count * 4;
    const tag = this.plan.kind === 'ignoreCase' ? FOLDED_STRING : STRING;
    words[(textAddress + size) >> 2] = 0;
    kernel.bytes.set(bytes.subarray(offsets[start], offsets[end]), textAddress);
    const wide = !isAscii(words, textAddress >> 2, (textAddress + size + 3) >> 2);
    if (wide) {
      this.lengths ??= new Int32Array(BLOCK_SIZE);
      const text = chunk.decode(start, end, this.lengths);
      if (text === null) return false;
      kernel.writeUtf16(text, textAddress);
      for (let i = 0; i < count; i++) words[tokens + i] = (this.lengths[i] << PAYLOAD_SHIFT) | tag;
    } else {
      for (let i = 0; i < count; i++) {
        words[tokens + i] = ((offsets[start + i + 1] - offsets[start + i]) << PAYLOAD_SHIFT) | tag;
      }
    }
    kernel.exports.runBlock(adding ? 1 : 0, count, tape, count, size, wide ? 1 : 0);
    return true;
  }

  /** Follows a call that may have grown the memory, and that answers 0 when it could not. */
  private afterGrowth(answer: number): void {
    const lease = this.wasm.lease;
    lease.kernel!.refresh();
    noteGrowth(lease);
    if (answer === 0) throw new Refusal();
  }
}

function isAscii(words: Int32Array, start: number, end: number): boolean {
  let bits = 0;
  for (let i = start; i < end; i++) bits |= words[i];
  return (bits & 0x80808080) === 0;
}
