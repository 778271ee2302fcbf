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

export interface ZipCode {
  readonly zip_code: string;
  readonly city: string;
  readonly state: string;
}

export interface Tables {
  readonly flights: readonly Flight[];
  readonly airports: readonly Airport[];
  readonly zipCodes: readonly ZipCode[];
}
