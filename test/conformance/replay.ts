import { CollectionInterpreter } from './collection-interpreter.js';
import { COLLECTION_RULES, QUERY_RULES } from './differences.js';
import type { CollectionStep, Observation, QueryCase, SourceKind } from './fixtures.js';
import { type Driver, runQuery } from './interpreter.js';
import { printFailure, printResult, translateFailure } from './notation.js';

const NAMED_QUERY_RULES = Object.entries(QUERY_RULES);

/** Is told the name of each rule that changed what was expected. */
type OnRule = (name: string) => void;

/** What hashlinq has to do: what .NET did, amended by the rules for deliberate differences. */
export function expectationFor(recorded: QueryCase, kind: SourceKind, onRule?: OnRule): Observation {
  const dotnet = { ...recorded[kind], outcome: translateFailure(recorded[kind].outcome) };
  for (const [name, rule] of NAMED_QUERY_RULES) {
    const amendment = rule(recorded, dotnet, kind);
    if (!amendment) continue;
    onRule?.(name);
    return { ...dotnet, ...amendment, ...(kind !== 'stream' && { reads: '' }) };
  }
  return dotnet;
}

/** Gives a line for each case that went otherwise than it had to. Callbacks may run less often than in .NET. */
export async function replayQueries(cases: readonly QueryCase[], driver: Driver): Promise<string[]> {
  const faults: string[] = [];
  for (const recorded of cases) {
    const expected = expectationFor(recorded, driver.kind);
    const actual = await runQuery(recorded.query, driver);
    const fault = (['outcome', 'reads', 'calls'] as const).find((aspect) =>
      aspect === 'calls' ? actual.calls > expected.calls : actual[aspect] !== expected[aspect],
    );
    if (fault) faults.push(`${recorded.query}: ${fault} ${actual[fault]}, expected ${expected[fault]}`);
  }
  return faults;
}

/** Describes the first step that went otherwise than it had to; those after it would only repeat the fault. */
export function replayScript(script: readonly CollectionStep[], onRule?: OnRule): string | undefined {
  const interpreter = new CollectionInterpreter();
  const earlier: string[] = [];
  for (const { call, outcome, events } of script) {
    let actual: string;
    try {
      const result = interpreter.run(call);
      actual = outcome === '' ? '' : printResult(result);
    } catch (error) {
      actual = printFailure(error);
    }
    const told = interpreter.events.join(' ');
    if (told !== events) return `${locate(earlier, call)}: events ${told}, expected ${events}`;

    const dotnet = translateFailure(outcome);
    if (actual !== dotnet) {
      const rule = Object.entries(COLLECTION_RULES).find(([, allows]) => allows({ earlier, call, dotnet, actual }));
      if (!rule) return `${locate(earlier, call)}: ${actual}, expected ${dotnet || 'no error'}`;
      onRule?.(rule[0]);
    }
    earlier.push(call);
  }
  return undefined;
}

function locate(earlier: readonly string[], call: string): string {
  return `${earlier[0] ?? call}, step ${earlier.length}: ${[...earlier.slice(-6), call].join(' > ')}`;
}
