import { type Block, Cursor, Deferred, type Query, type Run, STOP } from '../query/pipeline.js';
import { isThenable, Pending } from './pending.js';
import { scopeOf } from './scope.js';
import { discard, isStream } from './streams.js';

/** The query that reads what the selector of `selectMany` returned: any source, or a promise of one. */
export function childrenOf(children: unknown): Query<unknown> {
  if (!isThenable(children)) return scopeOf(children, 'selectMany', 'the result of selector').nested();
  const pending = new Pending(children);
  return new Deferred((run) => new PromisedCursor(pending, run));
}

class PromisedCursor extends Cursor<unknown> {
  private children: Cursor<unknown> | null = null;

  constructor(
    private readonly pending: Pending,
    private readonly run: Run,
  ) {
    super();
  }

  next(): unknown {
    if (this.children === null) {
      const source = this.pending.poll(this.run);
      if (source === STOP) return STOP;
      this.children = childrenOf(source).open(this.run);
    }
    return this.children.next();
  }

  override block(ahead: boolean): Block<unknown> | null {
    return this.children?.block(ahead) ?? null;
  }

  close(): void {
    if (this.children !== null) this.children.close();
    else this.pending.abandon((source) => isStream(source) && discard(source, undefined));
  }
}
