/** How many keys cross into the kernel at once: enough to hide the call, few enough to stay in the cache. */
export const BLOCK_SIZE = 1024;
