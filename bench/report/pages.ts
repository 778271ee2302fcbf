import type { CellResult, Results } from '../harness/results.js';
import { allFigures, losses, peerVersions } from './appendix.js';
import { drawChart } from './chart.js';
import { coreFigures } from './cores.js';
import { csvFiles } from './csv.js';
import { h2oQueries } from './h2o.js';
import { code } from './markdown.js';
import { againstOthers, byKindOfKey, overview, payBack, sentence, setUp } from './overview.js';
import { type SectionName, sectionsOf } from './sections.js';
import { serviceFigures } from './service.js';
import { tpchMeans, tpchQueries } from './tpch.js';

/** The generated regions of each page, by their names, and the chart. */
export function renderReport(results: Results): { pages: Record<string, Record<string, string>>; chart: string } {
  const tpch = results.cells.filter(({ id }) => id.startsWith('tpch'));
  // The shuffled queries are a check on the others, and are reported by their mean alone.
  const sections = sectionsOf(results.cells.filter(({ id, failed }) => failed || !id.startsWith('tpch-shuffled/')));
  const cellsOf = (...names: SectionName[]): CellResult[] =>
    sections.flatMap(({ name, cells }) => (names.includes(name) ? cells : []));
  const queries = overview(cellsOf('queries'), 'Query');
  const ticks = cellsOf('ticks');
  const others = cellsOf('others');
  const pages = {
    'docs/benchmarks.md': {
      'set-up': setUp(results),
      queries,
      tables: [
        overview(cellsOf('tables'), 'Query'),
        tpchMeans(tpch),
        tpchQueries(tpch),
        h2oQueries(cellsOf('h2o')),
        ticks.length > 0 ? overview(ticks) : '',
      ].join('\n\n'),
      'table-costs': `${overview(cellsOf('table-costs'))}\n\n${payBack(results.cells)}`,
      cores: coreFigures(results.cells, results.cores),
      service: serviceFigures(cellsOf('service')),
      csv: csvFiles(cellsOf('csv')),
      keys: `${byKindOfKey(cellsOf('joins', 'groups', 'get'))}\n\n${againstOthers(cellsOf('joins', 'groups'))}`,
      sorts: sentence(cellsOf('sorts'), undefined, 'hand'),
      text: overview(cellsOf('text')),
      time: overview(cellsOf('time')),
      columns: overview(cellsOf('columns')),
      threads: overview(cellsOf('threads')),
      collections: sentence(cellsOf('collections'), ({ id }) => code(id.split('/')[1])),
      others: others.length > 0 ? `## Other work\n\n${overview(others)}` : '',
    },
    'docs/benchmarks-all.md': {
      'set-up': `${setUp(results)}\n${peerVersions(results)}`,
      losses: losses(sections),
      figures: allFigures(sections),
    },
    'README.md': {
      speed: `${tpchMeans(tpch)}\n\n${overview(cellsOf('tables'), 'Query on `table`', ['hand', 'native'])}\n\n${queries}\n\n${setUp(results)}`,
    },
  };
  return { pages, chart: drawChart(results, cellsOf('queries')) };
}
