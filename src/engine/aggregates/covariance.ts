import { Aggregate, type Cells, grown } from './aggregate.js';

const X = 1;
const Y = 4;
const MEAN = 1;
const SQUARES = 2;
const PRODUCTS = 7;
const WIDTH = 8;

/**
 * `covariance` and `correlation`, of a sample. It takes pairs. Each of `X` and `Y` has the cells that `Variance` explains:
 *
 *   | count | X: origin | MEAN | SQUARES | Y: origin | MEAN | SQUARES | PRODUCTS: the sum of those of the deviations |
 */
export class Covariance extends Aggregate {
  readonly width = WIDTH;
  cells: Cells = grown([], WIDTH);

  start(groups: number): void {
    this.cells = grown(this.cells, groups * WIDTH);
  }

  update(group: number, pair: unknown, position: number): boolean {
    const [x, y] = pair as unknown[];
    const hasY = this.isNumeric(y, position);
    if (this.isNumeric(x, position) && hasY) this.add(group, Number(x), Number(y));
    return false;
  }

  add(group: number, x: number, y: number): void {
    const { cells } = this;
    const at = group * WIDTH;
    const count = ++cells[at];
    if (count === 1) {
      cells[at + X] = x;
      cells[at + Y] = y;
    }
    this.shift(
      at,
      x - cells[at + X] - cells[at + X + MEAN],
      y - cells[at + Y] - cells[at + Y + MEAN],
      1 / count,
      count - 1,
    );
  }

  override merge(group: number, { cells: others }: this, from: number): void {
    const { cells } = this;
    const [at, other] = [group * WIDTH, from * WIDTH];
    const count = cells[at];
    if (others[other] === 0) return;
    const [xGap, yGap] = [X, Y].map((side) => {
      if (count === 0) cells[at + side] = others[other + side];
      cells[at + side + SQUARES] += others[other + side + SQUARES];
      return others[other + side] - cells[at + side] + (others[other + side + MEAN] - cells[at + side + MEAN]);
    });
    cells[at] += others[other];
    cells[at + PRODUCTS] += others[other + PRODUCTS];
    this.shift(at, xGap, yGap, others[other] / cells[at], count);
  }

  clear(group: number): void {
    this.cells.fill(0, group * WIDTH, (group + 1) * WIDTH);
  }

  finish(group: number, operation = this.operation): number | null {
    const { cells } = this;
    const at = group * WIDTH;
    if (cells[at] < 2) return null;
    if (operation === 'covariance') return cells[at + PRODUCTS] / (cells[at] - 1);
    const [x, y] = [cells[at + X + SQUARES], cells[at + Y + SQUARES]];
    if (x === 0 || y === 0) return null;
    const product = x * y;
    const root = product > 1e-300 && product < Infinity ? Math.sqrt(product) : Math.sqrt(x) * Math.sqrt(y);
    return Math.min(Math.max(cells[at + PRODUCTS] / root, -1), 1);
  }

  /** Takes in rows whose means lie so far from those of the `earlier` ones, and which are this share of all. */
  private shift(at: number, xGap: number, yGap: number, share: number, earlier: number): void {
    const { cells } = this;
    const weight = share * earlier;
    cells[at + X + MEAN] += xGap * share;
    cells[at + Y + MEAN] += yGap * share;
    cells[at + X + SQUARES] += xGap * xGap * weight;
    cells[at + Y + SQUARES] += yGap * yGap * weight;
    cells[at + PRODUCTS] += xGap * yGap * weight;
  }
}
