// Unlike CSV, a workbook says which cells are text, so a spreadsheet changes none of them.
import writeExcelFile, { type Cell } from 'write-excel-file/universal';
import type { Joined } from './join.js';
import { count } from './table.js';

/** The writer makes a sheet as one string. */
const MAX_CELLS = 5_000_000;
const MAX_CELL_LENGTH = 32_767;

/** Whether a spreadsheet can hold it as a number and show the same text. Twelve whole digits are an id. */
const isNumber = (text: string): boolean =>
  /^(?!-0[.0]*$)-?(0|[1-9]\d{0,10})(\.\d+)?$/.test(text) && text.replace(/\D/g, '').length <= 15;

/** Among zip codes, 10001 is no more a number than 00501. And 1.250 may be 1250, unless a cell such as 0.5 says no. */
function areNumbers(cells: readonly string[]): boolean {
  const withPoint = cells.filter((cell) => cell.includes('.'));
  const mayBeThousands = withPoint.length > 0 && withPoint.every((cell) => /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell));
  return !mayBeThousands && cells.every(isNumber);
}

function textCell(text: string): Cell {
  if (text.length > MAX_CELL_LENGTH) {
    throw new Error(
      `A cell has more than the ${count(MAX_CELL_LENGTH, 'character')} that Excel allows. Take CSV or JSON.`,
    );
  }
  // The writer drops what XML cannot hold, and mistakes a word such as `constructor` for a member of its own.
  const odd = text in Object.prototype ? /^./ : /_(?=x[\da-f]{4}_)|[^\t\n -~\xa0-\ufdcf\ufdf0-\ufffc]/gi;
  return { value: text.replace(odd, (unit) => `_x${unit.charCodeAt(0).toString(16).padStart(4, '0')}_`), format: '@' };
}

const numberCell = (text: string): Cell => ({ value: Number(text), format: (0).toFixed(text.split('.')[1]?.length) });

export function workbook({ columns, rows, rowCount }: Joined): Promise<Blob> {
  if (rowCount * columns.length > MAX_CELLS) {
    throw new Error(`This download takes at most ${count(MAX_CELLS, 'cell')}. Take CSV or JSON.`);
  }
  const all = rows.toArray();
  const makers = columns.map((_, i) => (areNumbers(all.flatMap((row) => row[i] || [])) ? numberCell : textCell));
  const cells = all.map((row) => row.map((text, i) => (text ? makers[i](text) : null)));
  const layout = { sheet: 'Joined', columns: columns.map(() => ({ width: 18 })) };
  return writeExcelFile([columns.map(textCell), ...cells], layout).toBlob();
}
