export interface Account {
  readonly id: number;
  readonly name: string;
  readonly country: string;
  readonly plan: string;
  readonly credit: number;
}

export interface AccountEvent {
  readonly id: number;
  readonly account: number;
}

export interface Enriched extends AccountEvent {
  readonly name: string | null;
  readonly country: string | null;
  readonly plan: string | null;
}

export const GROUPINGS = ['country', 'plan'] as const;

export interface Question {
  readonly by: (typeof GROUPINGS)[number];
  /** Only the accounts that have these values count. */
  readonly equal: readonly (readonly [keyof Account, string | number])[];
}

export interface Group {
  readonly key: string;
  readonly accounts: number;
  readonly credit: number;
}

/** What the service needs of its data. */
export interface Store {
  enrich(events: readonly AccountEvent[]): Enriched[];
  /** Takes accounts whose ids differ. If it has one of those already, it adds none and gives that id. */
  add(accounts: readonly Account[]): Promise<number | undefined>;
  summarize(question: Question, signal: AbortSignal): Promise<Group[]>;
}

const COUNTRIES = ['BR', 'DE', 'FR', 'IN', 'JP', 'KE', 'US'];
const PLANS = ['free', 'team', 'pro'];

export function* madeUpAccounts(firstId: number, count: number): Generator<Account> {
  for (let id = firstId; id < firstId + count; id++) {
    const [country, plan] = [COUNTRIES[id % COUNTRIES.length], PLANS[id % PLANS.length]];
    yield { id, name: `Account ${id}`, country, plan, credit: id % 1000 };
  }
}
