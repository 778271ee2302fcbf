export interface Flight {
  /** As in `2001/01/31 23:59`. */
  readonly date: string;
  /** In minutes; negative for an early flight. */
  readonly delay: number;
  /** In miles. */
  readonly distance: number;
  readonly origin: string;
  readonly destination: string;
}

export interface Airport {
  readonly iata: string;
  readonly name: string;
  readonly city: string;
  readonly state: string;
}

/** A flight without its date, which the queries on all 3 million do not read. */
export type Leg = Omit<Flight, 'date'>;

export interface Tables {
  readonly flights: readonly Leg[];
  readonly airports: readonly Airport[];
}
