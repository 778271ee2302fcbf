import type { Cell, MeanTarget } from '../harness/cell.js';
import { asyncCells } from './async.js';
import { collectionCells } from './collections/index.js';
import { collectionMemoryCells } from './collections/memory.js';
import { columnCells } from './columns.js';
import { comparerCells } from './comparers.js';
import { concurrentCells } from './concurrent.js';
import { csvCells, csvMeans } from './csv.js';
import { getCells } from './get.js';
import { groupCells } from './group.js';
import { h2oMeans, questionCells } from './h2o.js';
import { joinCells, joinMeans } from './join.js';
import { longTextCells } from './long-text.js';
import { queryCells } from './queries.js';
import { appendCells } from './service/appends.js';
import { httpCells } from './service/http.js';
import { indexCells } from './service/indexes.js';
import { sliceCells } from './service/slices.js';
import { smallCells } from './small.js';
import { sortCells } from './sort.js';
import { startUpCell } from './start-up.js';
import { tableRecordsCell } from './table-records.js';
import { tableCells, tableMeans } from './tables.js';
import { tableScaleCells } from './tables-scale.js';
import { timeCells } from './time.js';
import { tpchCells, tpchMeans } from './tpch.js';
import { zoneCells } from './zones.js';

export const CELLS: readonly Cell[] = [
  ...queryCells,
  ...tableCells,
  ...tpchCells,
  ...questionCells,
  ...zoneCells,
  ...csvCells,
  ...tableScaleCells,
  tableRecordsCell,
  ...indexCells,
  ...appendCells,
  ...sliceCells,
  ...httpCells,
  ...joinCells,
  ...groupCells,
  ...getCells,
  ...sortCells,
  ...timeCells,
  ...smallCells,
  ...comparerCells,
  ...longTextCells,
  ...columnCells,
  ...asyncCells,
  ...concurrentCells,
  ...collectionCells,
  ...collectionMemoryCells,
  startUpCell,
];

export const MEAN_TARGETS: readonly MeanTarget[] = [
  ...tableMeans,
  ...tpchMeans,
  ...h2oMeans,
  ...csvMeans,
  ...joinMeans,
];

/** The cells that also race the build without compiled loops. */
export const COMPILED = /^(queries|join|groupBy|countBy|distinctBy|pipeline|startup)\//;

/** The cells that also run on all cores. */
export const THREADED = /^(tpch|h2o)\//;
export { useThreads } from 'hashlinq/parallel';

/** The cells of the default run. */
export const HEADLINE = /^queries\//;
