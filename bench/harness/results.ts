import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname } from 'node:path';
import { type Cell, CONTESTANTS, type Contestant, type Measurement, type Outcomes, VARIANTS } from './cell.js';

export interface CellResult extends Pick<Cell, 'id' | 'title' | 'unit'> {
  readonly outcomes: Outcomes;
  /** The outcomes of separate runs before this one. */
  readonly earlier?: readonly Outcomes[];
  /** The cell gave no figures. */
  readonly failed?: true;
}

/** The contents of the JSON file. */
export interface Results {
  readonly node: string;
  readonly cpu: string;
  readonly cores: number;
  readonly smoke: boolean;
  date: string;
  readonly versions: Record<string, string>;
  cells: CellResult[];
}

export function readResults(file: string): Results {
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** The results so far in `file`, if there is one. Figures from different set-ups are never mixed. */
export function openResults(file: string | undefined, smoke: boolean): Results {
  const setUp = { node: process.version, cpu: cpus()[0]?.model.trim() ?? 'unknown', cores: cpus().length, smoke };
  const date = new Date().toISOString().slice(0, 10);
  if (file === undefined || !existsSync(file)) return { ...setUp, date, versions: {}, cells: [] };

  const earlier = readResults(file);
  for (const [field, value] of Object.entries(setUp)) {
    const was = earlier[field as keyof typeof setUp];
    if (was !== value) throw new Error(`${file} has ${field} ${was}, not ${value}. Delete it, or name another file.`);
  }
  return { ...earlier, date };
}

export const runsOf = ({ earlier = [], outcomes }: CellResult): Outcomes[] => [...earlier, outcomes];

/**
 * Adds a cell, in the order of `ids`. Contestants that did not run this time keep their figures, unless it failed.
 * With `again`, the figures so far stay as runs of their own.
 */
export function mergeCell(results: Results, cell: CellResult, ids: readonly string[], again = false): void {
  const cells = new Map(results.cells.map((known) => [known.id, known]));
  const known = cells.get(cell.id);
  if (known === undefined || cell.failed) cells.set(cell.id, cell);
  else if (again) cells.set(cell.id, { ...cell, earlier: runsOf(known) });
  else cells.set(cell.id, { ...cell, outcomes: { ...known.outcomes, ...cell.outcomes } });
  results.cells = ids.flatMap((id) => cells.get(id) ?? []);
}

export function writeResults(file: string, { cells, ...header }: Results): void {
  const round = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(5)) : value;
  // A line per cell keeps the file short and its diffs readable.
  const lines = cells.map((cell) => JSON.stringify(cell, round)).join(',\n');
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify(header).slice(0, -1)},"cells":[\n${lines}\n]}\n`);
}

export function measurementOf(outcomes: Outcomes | undefined, name: Contestant): Measurement | undefined {
  const outcome = outcomes?.[name];
  return outcome && 'median' in outcome ? outcome : undefined;
}

export function measurementsOf(outcomes: Outcomes): [Contestant, Measurement][] {
  return (Object.keys(CONTESTANTS) as Contestant[]).flatMap((name) => {
    const measurement = measurementOf(outcomes, name);
    return measurement ? [[name, measurement] as [Contestant, Measurement]] : [];
  });
}

function middleOf(figures: number[]): number | undefined {
  const sorted = figures.sort((a, b) => a - b);
  return sorted.length === 0 ? undefined : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(ratios: readonly number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

/** A contestant's own figure: the median of the runs. */
export function figureOf(
  cell: CellResult,
  name: Contestant,
  of: 'median' | 'first' | 'busyCores' = 'median',
): number | undefined {
  return middleOf(runsOf(cell).flatMap((outcomes) => measurementOf(outcomes, name)?.[of] ?? []));
}

/** How many times better `name` did than `rival` in each run that both entered: the ratio of their medians. */
export function advantages(cell: CellResult, name: Contestant, rival: Contestant): number[] {
  return runsOf(cell).flatMap((outcomes) => {
    const [own, other] = [measurementOf(outcomes, name), measurementOf(outcomes, rival)];
    return own && other ? other.median / own.median : [];
  });
}

export function advantage(cell: CellResult, name: Contestant, rival: Contestant): number | undefined {
  return middleOf(advantages(cell, name, rival));
}

/** hashlinq's advantage over the fastest of these rivals, if all of them were measured. */
export function advantageOverBest(
  cell: CellResult,
  rivals: readonly Contestant[],
  name: Contestant = 'hashlinq',
): number | undefined {
  const ratios = rivals.flatMap((rival) => advantage(cell, name, rival) ?? []);
  return ratios.length === rivals.length ? Math.min(...ratios) : undefined;
}

/** hashlinq's advantage over each alternative to it, the strongest alternative first. */
export function standings(cell: CellResult): { rival: Contestant; ratio: number }[] {
  return measurementsOf(cell.outcomes)
    .flatMap(([rival]) => {
      const ratio = advantage(cell, 'hashlinq', rival);
      return ratio === undefined || VARIANTS.includes(rival) ? [] : [{ rival, ratio }];
    })
    .sort((a, b) => a.ratio - b.ratio);
}
