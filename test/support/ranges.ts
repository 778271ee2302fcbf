import { vi } from 'vitest';
import { sizes } from '../../src/columnar/run/pipelines.js';
import { driver } from '../../src/columnar/run/run.js';
import { FeedBrief, merge } from '../../src/parallel/feed/brief.js';

const { feed } = driver;

/** Takes each two ranges to a fork of their own, the last first, and merges those in order. */
function* feedApart(job, sink) {
  if (!job.isSeparable) return yield* feed(job, sink);
  const parts = [];
  for (let first = (job.ranges - 1) & ~1; first >= 0; first -= 2) {
    const span = new FeedBrief(job, sink).open(job.workspace);
    for (let range = first; range < Math.min(first + 2, job.ranges); range++) yield* span.run(range);
    parts.unshift(span.part());
  }
  for (const part of parts) yield* merge(job.workspace, sink, part);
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
