import { outOfRange, wrongType } from '../checks/arguments.js';
import { InvalidOperationError } from '../checks/errors.js';
import { forgetRefusal, kernelRefusal } from './kernel/pool.js';

/**
 * The options of {@link configure}.
 *
 * @example
 * ```ts
 * const options: Configuration = { engine: 'auto' };
 * configure(options);
 * ```
 */
export interface Configuration {
  /**
   * `'auto'`, the default, takes the faster engine for each table. `'wasm'` uses the kernel wherever it can
   * serve, at any size. `'js'` never touches WebAssembly.
   */
  readonly engine?: 'auto' | 'wasm' | 'js';
  /**
   * Whether a hot query may be compiled into one loop, by `new Function`. That happens on servers, and in a page only after
   * `import 'hashlinq/compile'`. With `false`, no code is generated from then on. Results are the same.
   */
  readonly compile?: boolean;
}

/**
 * The answer of {@link engineStatus}.
 *
 * @example
 * ```ts
 * const status: EngineStatus = engineStatus();
 * status.wasm || status.reason !== undefined; // => true
 * ```
 */
export interface EngineStatus {
  /** Whether new tables can use the Wasm kernel. */
  readonly wasm: boolean;
  /** Once `useThreads` has asked for more than one: how many threads serve large queries on tables. */
  readonly threads?: number;
  /** Why there is no Wasm, or else why `useThreads` gave fewer threads than it was asked for. */
  readonly reason?: string;
}

export type EngineChoice = NonNullable<Configuration['engine']>;

let choice: EngineChoice = 'auto';
let compiles = true;

/** What `hashlinq/parallel` has to say. */
export const threadStatus: { latest: Omit<EngineStatus, 'wasm'> } = { latest: {} };

export function allowsCompiling(): boolean {
  return compiles;
}

export function engineChoice(): EngineChoice {
  return choice;
}

/**
 * Chooses the engine for tables made from now on, and whether hot queries are compiled. Neither changes a result.
 *
 * @throws `InvalidOperationError` if `'wasm'` is chosen and the kernel cannot load; the setting is then unchanged.
 * @example
 * ```ts
 * configure({ engine: 'js' });
 * new HashSet([1, 2]).engine; // => 'js'
 * configure({ engine: 'auto' });
 * ```
 */
export function configure(options: Configuration): void {
  if (typeof options !== 'object' || options === null) throw wrongType('configure', 'options', 'an object', options);
  for (const name of Object.keys(options)) {
    if (name !== 'engine' && name !== 'compile')
      throw wrongType('configure', 'the name of an option', '"engine" or "compile"', name);
  }
  const engine = options.engine ?? choice;
  const compile = options.compile ?? compiles;
  if (typeof compile !== 'boolean') throw wrongType('configure', 'compile', 'a boolean', compile);
  if (engine !== 'auto' && engine !== 'wasm' && engine !== 'js') {
    throw outOfRange('configure', 'engine', '"auto", "wasm" or "js"', engine);
  }
  if (engine === 'wasm') {
    forgetRefusal();
    const reason = kernelRefusal();
    if (reason !== undefined) throw new InvalidOperationError(`configure: engine "wasm" cannot load: ${reason}`);
  }
  choice = engine;
  compiles = compile;
}

/**
 * Says whether the Wasm kernel is in use, and why not if it is not. Loads the kernel unless `'js'` is configured.
 *
 * @example
 * ```ts
 * engineStatus().wasm; // => true
 * ```
 */
export function engineStatus(): EngineStatus {
  const reason = choice === 'js' ? 'the engine is configured as "js"' : kernelRefusal();
  return reason === undefined
    ? { wasm: true, ...threadStatus.latest }
    : { wasm: false, ...threadStatus.latest, reason };
}
