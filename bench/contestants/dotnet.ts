import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { KeyForm } from '../data/keys.js';
import type { Key, Tables } from '../data/tables.js';
import { type Outcome, summarize } from '../harness/cell.js';
import { inRepository } from '../harness/paths.js';
import type { Job } from './job.js';

export const DOTNET_PROGRAM = 'build/bench-dotnet/Bench.dll';
export const DOTNET_JOBS: readonly Job[] = ['join', 'distinctBy', 'countBy', 'groupBy', 'sort'];

const typeOf = (key: Key): string => (typeof key === 'string' ? 'string' : Number.isInteger(key) ? 'int' : 'float');

/** Sends the rows to the C# program, which times the same query on them. */
export function runDotnet(job: Job, form: KeyForm, { inner, outer }: Tables): Outcome {
  const program = inRepository(DOTNET_PROGRAM);
  if (!existsSync(program)) return { skipped: 'the .NET 10 SDK is not on the path' };
  const input = [...inner, ...outer].map((row) => `${row.key}\t${row.part}\t${row.value}`).join('\n');
  const output = execFileSync('dotnet', [program, job, form, typeOf(outer[0].key), String(inner.length)], {
    input,
    encoding: 'utf8',
    // Lets the short warm-up reach the optimizing compiler.
    env: { ...process.env, DOTNET_TC_CallCountingDelayMs: '0' },
  });
  const { samples, checksum } = JSON.parse(output);
  return summarize(samples, checksum);
}
