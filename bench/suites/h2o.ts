import { generateGroups, generateJoins } from '../h2o/generate.js';
import { GROUPS } from '../h2o/groups.js';
import { JOINS } from '../h2o/joins.js';
import type { Question } from '../h2o/question.js';
import { type Generate, questionRace } from '../h2o/race.js';
import { generateTickTables, TICKS } from '../h2o/ticks.js';
import { type Cell, H2O_RIVALS, type MeanTarget, speedUp, type Target, threadedSpeedUp } from '../harness/cell.js';
import { race } from '../harness/race.js';

function cellsOf<Tables>(
  family: string,
  questions: Record<string, Question<Tables>>,
  generate: Generate,
  target: Target,
): Cell[] {
  return Object.entries(questions).map(([name, question]) => ({
    id: `${family}/${name}`,
    title: question.title,
    unit: 'ms',
    targets: [target, threadedSpeedUp(1, 'hashlinq')],
    onRequest: ['ts', 'nativeAll'],
    run: (options) => race(() => questionRace(question, generate), options),
  }));
}

export const questionCells: Cell[] = [
  ...cellsOf('h2o/group', GROUPS, generateGroups, speedUp(1, H2O_RIVALS)),
  ...cellsOf('h2o/join', JOINS, generateJoins, speedUp(1.2, H2O_RIVALS)),
  ...cellsOf('ticks', TICKS, generateTickTables, speedUp(1.5, 'native')),
];

export const h2oMeans: MeanTarget[] = [
  { title: 'H2O group-bys', ids: /^h2o\/group\//, rival: H2O_RIVALS, bound: 2.5 },
  { title: 'H2O joins', ids: /^h2o\/join\//, rival: H2O_RIVALS, bound: 2 },
  { title: 'H2O questions on all cores', ids: /^h2o\//, of: 'threads', rival: 'hashlinq', bound: 1.5 },
];
