import { isThenable } from '../checks/promises.js';
import { type Block, Cursor, Deferred, type Query, type Run, STOP } from '../query/pipeline.js';
import { Pending } from './pending.js';
import { scopeOf } from './scope.js';

/** The query that reads what the selector of `selectMany` returned: any source, or a promise of one. */
export function childrenOf(children: unknown): Query<unknown> {
  if (!isThenable(children)) return scopeOf(children, 'selectMany', 'the result of selector').nested();
  // An emitter has to be listened to as soon as it is there.
  const pending = new Pending(Promise.resolve(children).then(childrenOf));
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
      const query = this.pending.poll(this.run);
      if (query === STOP) return STOP;
      this.children = (query as Query<unknown>).open(this.run);
    }
    return this.children.next();
  }

  override block(ahead: boolean): Block<unknown> | null {
    return this.children?.block(ahead) ?? null;
  }

  close(): void {
    if (this.children !== null) this.children.close();
    else this.pending.abandon((query) => (query as Query<unknown>).open(this.run).close());
  }
}
