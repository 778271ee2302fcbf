import { FILES } from '../csv/files.js';
import { csvRace } from '../csv/race.js';
import { type Cell, H2O_RIVALS, type MeanTarget, speedUp } from '../harness/cell.js';
import { race } from '../harness/race.js';

export const csvCells: Cell[] = Object.entries(FILES).map(([name, { title }]) => ({
  id: `csv/${name}`,
  title,
  unit: 'ms',
  targets: [speedUp(1.3, H2O_RIVALS)],
  onRequest: ['ts'],
  run: (options) => race(() => csvRace(name), options),
}));

export const csvMeans: MeanTarget[] = [{ title: 'CSV files', ids: /^csv\//, rival: H2O_RIVALS, bound: 2 }];
