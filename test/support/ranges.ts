import { vi } from 'vitest';
import { sizes } from '../../src/columnar/run/pipelines.js';
import { driver } from '../../src/columnar/run/run.js';

const { feed } = driver;

/** Takes each range to a sink of its own, the last first, and merges those in order. */
function* feedApart(job, sink) {
  if (!job.isSeparable) return yield* feed(job, sink);
  const parts = [];
  for (let range = job.ranges - 1; range >= 0; range--) {
    const fork = sink.fork();
    yield* job.run(range, fork);
    parts.unshift(fork.part());
  }
  for (const [range, part] of parts.entries()) {
    if (range > 0) sink.endRange?.();
    sink.merge(part);
    yield;
  }
}

/** Runs `work` with blocks and ranges so short that small tables have many. */
export function inShortRanges(work, { areApart }) {
  const usual = { ...sizes };
  Object.assign(sizes, { blockRows: 64, rangeRows: 128 });
  const spy = vi.spyOn(driver, 'feed').mockImplementation(areApart ? feedApart : feed);
  try {
    return work();
  } finally {
    Object.assign(sizes, usual);
    spy.mockRestore();
  }
}
