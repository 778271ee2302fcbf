import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { readCsv, readCsvAsync } from 'hashlinq/csv';
import { expect, it } from 'vitest';
import { seededRandom } from '../../bench/data/random.js';
import { datasetPath } from '../../examples/support/data.js';
import { WINDOW_BYTES } from '../../src/csv/window.js';
import { describeEngines } from '../support/engines.js';
import { below, DATES, NUMBERS, pick, quoted, randomDate, randomText } from './random-cells.js';
import { bytesOf, columnOf, expectSame, piecesOf } from './support.js';

function randomFile(random) {
  const separator = pick(random, [',', ';', '\t', '|']);
  const width = 1 + below(random, random() < 0.1 ? 60 : 6);
  const cell = (text) =>
    random() < 0.2 || /["\r\n]|^\s|\s$/.test(text) || text.includes(separator) ? quoted(text) : text;
  const rows = Array.from({ length: below(random, 30) }, () =>
    Array.from({ length: width }, (_, i) => cell(randomText(random) + (i === width - 1 ? 'z' : ''))).join(separator),
  );
  const header = Array.from({ length: width }, (_, i) => `c${i}`).join(separator);
  const lineEnd = pick(random, ['\n', '\r\n', '\r']);
  return { separator, text: [header, ...rows].join(lineEnd) + pick(random, ['', lineEnd]) };
}

const byCsvParse = (text, delimiter) => parse(text, { delimiter, columns: true, cast: (cell) => cell || null });

describeEngines('random files', () => {
  it('have the cells that csv-parse finds, however they are cut into pieces', async () => {
    for (let seed = 0; seed < 300; seed++) {
      const random = seededRandom(seed);
      const { separator, text } = randomFile(random);
      const expected = byCsvParse(text, separator);
      expect(readCsv(text, { columns: 'string', separator, header: 1 }).toArray(), `seed ${seed}`).toEqual(expected);
      const pieces = piecesOf(bytesOf(text), () => (seed % 10 === 0 ? 1 : below(random, 40)));
      const table = await readCsvAsync(pieces, { columns: 'string', separator, header: 1 });
      expect(table.toArray(), `seed ${seed}`).toEqual(expected);
    }
  });

  it('may meet the end of the window at any byte of a row', () => {
    const row = 'é,"""\r\n"\r\n';
    const expected = { a: 'é', b: '"\r\n' };
    for (let shift = 0; shift <= bytesOf(row).length; shift++) {
      const text = `a,b\r\n${'x'.repeat(WINDOW_BYTES - shift - 9)},y\r\n${row}${row}`;
      expect(readCsv(text, { separator: ',' }).skip(1).toArray()).toEqual([expected, expected]);
      // The window ends within a line end, which counts once.
      if (shift === 10) expect(() => readCsv(`${text}1,2,3`, { separator: ',' })).toThrow('line 7');
    }
  });

  it('have the numbers that Number gives, and give their spellings back', () => {
    const random = seededRandom(1);
    for (const make of [...NUMBERS, () => pick(random, NUMBERS)(random)]) {
      const cells = Array.from({ length: 4000 }, () => (random() < 0.05 ? '' : make(random)));
      const numbers = cells.map((cell) => (cell === '' ? null : Number(cell)));
      expectSame(columnOf(cells).values, numbers);
      const withCommas = cells.map((cell) => cell.replace('.', ','));
      expectSame(columnOf(withCommas, {}, ';').values, numbers);
      expectSpelledAgain(cells);
    }
  });

  it('have the dates that were written, and give their spellings back', () => {
    const random = seededRandom(2);
    for (const spell of DATES) {
      const dates = Array.from({ length: 3000 }, () => spell(randomDate(random)));
      const cells = dates.map(([cell]) => cell);
      const { kind, values } = columnOf(cells);
      expect(kind).toBe('date');
      expectSame(
        values,
        dates.map(([, time]) => time),
      );
      expectSpelledAgain(cells);
      expectSpelledAgain(cells.slice(0, 300), { zone: 'Europe/Berlin' });
    }
  });

  it.each(readdirSync(datasetPath('')).filter((name) => /\.[ct]sv$/.test(name)))('%s loses no cell', (name) => {
    const bytes = readFileSync(datasetPath(name));
    const [names, ...rows] = parse(bytes, { delimiter: name.endsWith('tsv') ? '\t' : ',', trim: true, bom: true });
    const table = readCsv(bytes);
    expect(table.schema.map((column) => column.name)).toEqual(names);
    const columns = table.toColumns();
    for (const [i, { name, kind }] of table.schema.entries()) {
      const cells = rows.map((row) => row[i] || null);
      const isNumeric = cells.every((cell) => !Number.isNaN(Number(cell)) && !/^0\d/.test(cell));
      const isDate = cells.every((cell) => /^(\d{4}[-/]\d\d[-/]\d\d|\w{3} \d+ \d{4})/.test(cell));
      expect(kind, name).toBe(isNumeric ? 'number' : isDate ? 'date' : 'string');
      const timeOf = (cell) => Date.parse(cell.includes('T') ? cell.replace(/Z?$/, 'Z') : `${cell} UTC`);
      const convert = isNumeric ? Number : isDate ? timeOf : String;
      expectSame(
        columns[name],
        cells.map((cell) => cell && convert(cell)),
      );
    }
  });
});

/** The text comes a batch later, when the cells are gone. */
function expectSpelledAgain(cells, options = {}) {
  const all = [...cells, ...Array(2 ** 16).fill(''), 'text'];
  const { kind, values } = columnOf(all, options);
  expect(kind).toBe('string');
  expectSame(
    values,
    all.map((cell) => cell || null),
  );
}
