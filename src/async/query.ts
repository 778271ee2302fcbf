import { checkFunction, checkOptionalFunction } from '../checks/arguments.js';
import { InvalidOperationError } from '../checks/errors.js';
import { checkSynchronous } from '../checks/promises.js';
import { checkSignal } from '../checks/signals.js';
import { Enumerable } from '../query/enumerable.js';
import { type Operator, takeIn } from '../query/family.js';
import { forEach } from '../query/operators/aggregate.js';
import { FAMILIES } from '../query/operators/index.js';
import { ThenByOperators } from '../query/operators/order.js';
import { selectMany } from '../query/operators/select-many.js';
import type { Query } from '../query/pipeline.js';
import { childrenOf } from './children.js';
import { AsyncQueryIterator, evaluateAsync } from './iterator.js';
import { AsyncMemo } from './memo.js';
import { overlapped } from './overlap.js';
import { Scope, scopeOf } from './scope.js';
import { paced } from './sources.js';
import { AwaitedSteps, type StepCallback } from './steps.js';
import type { ConcurrencyOptions } from './types.js';

// What stands behind the `AsyncEnumerable` interface. Only the operators that await are written here.

export class AsyncQuery extends Scope<unknown> {
  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    return new AsyncQueryIterator(this);
  }

  withSignal(signal: AbortSignal | undefined): AsyncQuery {
    if (signal === undefined) return this;
    checkSignal('withSignal', signal);
    return new (this.constructor as typeof AsyncQuery)(this.query, [...this.signals, signal], this.streams);
  }

  where(predicate: StepCallback): AsyncQuery {
    checkFunction('where', 'predicate', predicate);
    return this.with(new AwaitedSteps(this.query, predicate, 'where'));
  }

  select(selector: StepCallback, options?: ConcurrencyOptions): AsyncQuery {
    checkFunction('select', 'selector', selector);
    return this.with(overlapped('select', this.query, selector, options));
  }

  selectMany(selector: StepCallback, result?: Operator): AsyncQuery {
    checkOptionalFunction('selectMany', 'result', result);
    if (result === undefined) return this.with(selectMany(this.query, selector, undefined, childrenOf));
    const pairs = selectMany(this.query, selector, (item, child) => [item, child], childrenOf);
    return this.with(pairs).select((pair) => result(...(pair as unknown[])));
  }

  forEach(action: StepCallback, options?: ConcurrencyOptions): Promise<unknown> {
    checkFunction('forEach', 'action', action);
    return evaluateAsync(this.with(forEach(overlapped('forEach', this.query, action, options), () => {})));
  }

  /** The memo looks after the streams from here on, since they outlast any one enumeration. */
  memoize(): AsyncQuery {
    return new AsyncQuery(paced(new AsyncMemo(this)), this.signals);
  }

  pipe(operator: Operator): unknown {
    checkFunction('pipe', 'operator', operator);
    return operator(this);
  }

  toJSON(): never {
    throw new InvalidOperationError('toJSON: an asynchronous query has no JSON form; await toArray() first');
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return 'AsyncEnumerable { <deferred> }';
  }

  private with(query: Query<unknown>): AsyncQuery {
    return new AsyncQuery(query, this.signals, this.streams);
  }
}

class OrderedAsyncQuery extends AsyncQuery {}

takeIn(AsyncQuery, FAMILIES, borrowed);
takeIn(OrderedAsyncQuery, [ThenByOperators], borrowed);

/** The receiver of one call of a synchronous operator. Its hooks make the result asynchronous. */
class Call extends Enumerable<unknown> {
  private streams: Scope<unknown>['streams'];

  constructor(private readonly receiver: AsyncQuery) {
    super(receiver.query);
    this.streams = receiver.streams;
  }

  override derive(query: Query<unknown>): never {
    return new AsyncQuery(query, this.receiver.signals, this.streams) as never;
  }

  override deriveOrdered(query: Query<unknown>): never {
    return new OrderedAsyncQuery(query, this.receiver.signals, this.streams) as never;
  }

  override answer(terminal: Query<unknown>): never {
    return evaluateAsync(new Scope(terminal, this.receiver.signals, this.streams)) as never;
  }

  override checkCallback(operation: string, argument: string, callback: unknown): void {
    if (callback !== undefined) checkSynchronous(operation, argument, callback);
  }

  override adopt<U>(source: unknown, operation: string, argument: string): Query<U> {
    const scope = scopeOf(source, operation, argument) as Scope<U>;
    if (scope.streams.length > 0) this.streams = this.streams.concat(scope.streams);
    return scope.signals.length > 0 ? scope.nested() : scope.query;
  }
}

function borrowed(operator: Operator): Operator {
  const method = function (this: AsyncQuery, ...values: unknown[]): unknown {
    return operator.apply(new Call(this), values);
  };
  return Object.defineProperty(method, 'name', { value: operator.name });
}
