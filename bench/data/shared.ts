// Under `--against` a process holds two copies of the suites. What both make is kept here, so that they race on the
// very same rows.
const holder = globalThis as { benchData?: Map<string, unknown> };
holder.benchData ??= new Map();
const made = holder.benchData;

export function shared<T>(name: string, make: () => T): T {
  if (!made.has(name)) made.set(name, make());
  return made.get(name) as T;
}

/** Leaves to the collector whatever a race does not hold itself. */
export function forgetShared(): void {
  made.clear();
}
