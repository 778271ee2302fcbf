// Some steps work in the memory that protocol.ts draws before `HEAP`. Where that is shared, each thread has a copy elsewhere.

let shift: usize = 0;

export function moveScratch(bytes: usize): void {
  shift = bytes;
}

/** What to add to such an address. */
export function scratch(): usize {
  return ASC_FEATURE_THREADS ? shift : 0;
}
