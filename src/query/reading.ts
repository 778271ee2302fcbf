import { InvalidOperationError } from '../checks/errors.js';
import { Host } from '../checks/host.js';
import { textOf } from '../engine/loops/inlining.js';

// A generator or a stream gives its elements once, and to a second reader it looks empty or short. So it bears a mark of
// its latest reading, whichever query that was. Only a source that has a mark is looked at any closer.

/** No reflection sees a private field, and a `WeakMap` would double the cost of each short generator in a `selectMany`. */
class Marked extends Host {
  #reading: Reading | undefined;

  constructor(source: object, reading: Reading | undefined) {
    super(source);
    this.#reading = reading;
  }

  /** Gives the mark that it had. */
  static mark(source: object, reading: Reading | undefined): Reading | undefined {
    if (#reading in source) {
      const previous = source.#reading;
      source.#reading = reading;
      return previous;
    }
    try {
      new Marked(source, reading);
    } catch {
      // Where a compiler has turned the field into a property, a frozen source takes none.
    }
    return undefined;
  }
}

/** A `[Symbol.iterator]` that only hands out what exists. One that does more may rewind the iterator that it returns. */
const CANNOT_REWIND = /(\[native code\]|(=>|\{\s*return)\s*[\w$.#]+;?)\s*\}?$/;

/** One enumeration's use of an iterator or a stream. */
export class Reading {
  private isOpen = true;
  private isSpent = false;
  private readonly followsSpent: boolean;

  /**
   * Throws if the source is being read, or if this `reader` would go on where it left off. Another reader may: it asks
   * for what is left.
   *
   * @param start The method that gave the iterator, if there is one.
   */
  constructor(
    readonly source: object,
    private readonly reader: object,
    start?: () => unknown,
  ) {
    const previous = Marked.mark(source, this);
    this.followsSpent = previous?.isSpent === true;
    if (previous?.isOpen || (previous?.reader === reader && (!start || CANNOT_REWIND.test(textOf(start))))) {
      Marked.mark(source, previous);
      throw readAlready();
    }
  }

  /**
   * @param isSpent Whether the source has ended, failed or been closed, and not just been left.
   * @param isEmpty Whether it ended without an element. That is believed only if no reading had spent it.
   */
  end(isSpent: boolean, isEmpty = false): void {
    this.isOpen = false;
    this.isSpent = isSpent;
    if (!isEmpty) return;
    if (this.followsSpent) throw readAlready();
    Marked.mark(this.source, undefined);
  }
}

function readAlready(): InvalidOperationError {
  return new InvalidOperationError(
    'A query has already read this iterator or stream, which gives its elements only once. ' +
      'To read them again, put memoize() on the first query; to read them in batches, loop over chunk(size)',
  );
}
