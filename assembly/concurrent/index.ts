// The kernel over shared memory. It must have no data segment, which each new instance would write again.
// Its globals belong to one instance, and so to one thread.
export { createHeap } from './heap';
export { get, getBlock, scan } from './read';
export { addItems, clearRing, completeAdding, createRing, readItems } from './ring';
export { clearTable, put, remove } from './write';
