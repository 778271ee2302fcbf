/** The shape of the public `EqualityComparer`, which is declared above this file. */
export interface Equality<T> {
  equals: (a: T, b: T) => boolean;
  hashCode: (value: T) => number;
}

export type AnyComparer = Equality<unknown>;

export type PlanKind =
  | 'default'
  | 'reference'
  | 'ordinal'
  | 'ignoreCase'
  | 'collated'
  | 'by'
  | 'tuple'
  | 'record'
  | 'sequence'
  | 'unordered'
  | 'byValue'
  | 'custom';

/** .NET's casing. It comes with the comparer, so that a bundle without that does not carry its table. */
export interface Folding {
  readonly table: () => Uint16Array;
  readonly codePoint: (codePoint: number) => number;
}

type Bind = (plan: Plan) => readonly [adding: Plan, finding: Plan];

interface PlanDetails {
  readonly bind?: Bind | undefined;
  readonly folding?: Folding | undefined;
  readonly parts?: readonly Plan[];
  readonly fields?: readonly string[];
  readonly selector?: (key: unknown) => unknown;
  readonly compare?: (a: string, b: string) => number;
  readonly plainForm?: ((text: string) => string | null) | undefined;
  readonly rebuild?: (parts: readonly Plan[]) => Plan;
}

/** What a comparer is made of, so that an engine can do its work by other means than calling it. */
export class Plan {
  /** The comparers of the parts of a key. */
  readonly parts: readonly Plan[];
  /** For `record`: the name of each part. */
  readonly fields: readonly string[];
  /** For `by`. */
  readonly selector: ((key: unknown) => unknown) | undefined;
  /** For `collated`: the order in which equal strings tie. */
  readonly compare: ((a: string, b: string) => number) | undefined;
  /** For `collated`: see `plainFormOf`. */
  readonly plainForm: ((text: string) => string | null) | undefined;
  /** Makes the same kind of comparer over other parts. */
  readonly rebuild: ((parts: readonly Plan[]) => Plan) | undefined;
  /** Set if `ignoreCase` is in here, at any depth. */
  readonly folding: Folding | undefined;
  /** Set if a culture comparer is in here, at any depth, which brings it along: see collation-classes.ts. */
  readonly bind: Bind | undefined;

  constructor(
    readonly kind: PlanKind,
    /** Accepts `null` and `undefined`, and returns an int32. */
    readonly hash: (key: unknown) => number,
    readonly equals: (a: unknown, b: unknown) => boolean,
    details: PlanDetails = {},
  ) {
    this.parts = details.parts ?? [];
    this.fields = details.fields ?? [];
    this.selector = details.selector;
    this.compare = details.compare;
    this.plainForm = details.plainForm;
    this.rebuild = details.rebuild;
    this.folding = details.folding ?? this.parts.find((part) => part.folding)?.folding;
    this.bind = details.bind ?? this.parts.find((part) => part.bind)?.bind;
  }
}

const OPAQUE: readonly PlanKind[] = ['reference', 'collated', 'unordered', 'byValue', 'custom'];

/** Whether a key can be written as bytes that are equal just when keys are. */
export function isEncodable({ kind, parts }: Plan): boolean {
  return !OPAQUE.includes(kind) && parts.every(isEncodable);
}

// Kept apart from the comparers, so that a copy with one method replaced is not taken for the original.
const plans = /* @__PURE__ */ new WeakMap<object, Plan>();

/** Makes the public face of a plan. Its functions need no `this`. */
export function comparerOf<Extra extends object>(plan: Plan, extra?: Extra): AnyComparer & Extra {
  const comparer = Object.freeze({ ...extra, equals: plan.equals, hashCode: plan.hash });
  plans.set(comparer, plan);
  return comparer as AnyComparer & Extra;
}

export function builtInPlan(comparer: object): Plan | undefined {
  return plans.get(comparer);
}
