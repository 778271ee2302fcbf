import { isIterable, wrongType } from '../checks/arguments.js';
import { from } from '../query/enumerable.js';
import { type Block, type Cursor, closeBoth, Deferred, type Query, STOP, Stage } from '../query/pipeline.js';

/** The guess at the rows of pages still to come: enough to get a table made for blocks, and cheap to preallocate. */
const ROWS_TO_COME = 4096;

/** The rows of a sequence of pages. A page is used up before the next is asked for, so a source may reuse it. */
export function rowsOf(pages: Query<unknown>): Query<unknown> {
  return new Deferred((run) => new PageCursor(pages.open(run), run));
}

class PageCursor extends Stage<unknown, unknown> {
  private page: Cursor<unknown> | null = null;
  private pageCount = 0;

  next(): unknown {
    for (;;) {
      if (this.page !== null) {
        const row = this.page.next();
        if (row !== STOP) return row;
        this.page.close();
        this.page = null;
      }
      const page = this.source.next();
      if (page === STOP) return STOP;
      // Text is iterable, but a stream of it holds chunks, not rows.
      if (!isIterable(page) || typeof page === 'string') {
        throw wrongType('fromBatches', `page ${this.pageCount}`, 'an array or another iterable of rows', page);
      }
      this.pageCount++;
      this.page = from(page).query.open(this.run);
    }
  }

  override block(ahead: boolean): Block<unknown> | null {
    return this.page === null ? null : this.page.block(ahead);
  }

  override expected(): number {
    return (this.page?.expected() ?? 0) + ROWS_TO_COME;
  }

  override close(): void {
    closeBoth(this.page, this.source);
  }
}
