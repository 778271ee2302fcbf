// The least that makes an .xlsx file. Unlike CSV it says which cells are text, so a spreadsheet changes none of them.
import type { Cells } from './join.js';
import { count } from './table.js';
import { zip } from './zip.js';

export const MAX_SHEET_ROWS = 2 ** 20 - 1;
const MAX_CELL_LENGTH = 32_767;
const MAX_DIGITS = 15;

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** Whether a spreadsheet can hold it as a number and show the same text. Twelve whole digits are an id. */
export const isNumber = (text: string): boolean =>
  /^(?!-0[.0]*$)-?(0|[1-9]\d{0,10})(\.\d+)?$/.test(text) && text.replace(/\D/g, '').length <= MAX_DIGITS;

const letters = (column: number): string =>
  (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

function textCell(at: string, text: string): string {
  if (text.length > MAX_CELL_LENGTH) {
    throw new Error(
      `A cell has more than the ${count(MAX_CELL_LENGTH, 'character')} that Excel allows. Take CSV or JSON.`,
    );
  }
  const escaped = text
    .replace(
      /_(?=x[\da-f]{4}_)|[^\t\n\r -\ufffd]/gi,
      (unit) => `_x${unit.charCodeAt(0).toString(16).padStart(4, '0')}_`,
    )
    .replace(/[<>&\r]/g, (unit) => `&#${unit.charCodeAt(0)};`);
  return `<c r="${at}" t="inlineStr" s="${MAX_DIGITS}"><is><t xml:space="preserve">${escaped}</t></is></c>`;
}

/** Style n shows n decimals, and the one after those is for text. */
function styles(): string {
  const decimals = Array.from({ length: MAX_DIGITS }, (_, n) => n);
  const formats = decimals.map((n) => `<numFmt numFmtId="${164 + n}" formatCode="${(0).toFixed(n)}"/>`);
  const cells = [...decimals.map((n) => 164 + n), 49].map((id) => `<xf numFmtId="${id}" applyNumberFormat="1"/>`);
  return `<styleSheet ${MAIN}><numFmts>${formats.join('')}</numFmts>
<fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs>${cells.join('')}</cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;
}

/** @param numeric By column: whether to write its cells as numbers. */
export function sheetRow(row: number, cells: Readonly<Cells>, numeric: readonly boolean[] = []): string {
  const cell = (text: string | null, i: number): string => {
    if (!text) return '';
    const at = letters(i) + row;
    return numeric[i] ? `<c r="${at}" s="${text.split('.')[1]?.length ?? 0}"><v>${text}</v></c>` : textCell(at, text);
  };
  return `<row r="${row}">${cells.map(cell).join('')}</row>`;
}

export async function workbook(columns: readonly string[], rows: readonly Blob[]): Promise<Blob> {
  const xml = (...parts: BlobPart[]): Blob => new Blob(['<?xml version="1.0" encoding="UTF-8"?>', ...parts]);
  const relations = (targets: Record<string, string>): Blob =>
    xml(
      `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">`,
      ...Object.entries(targets).map(
        ([id, to]) => `<Relationship Id="${id}" Type="${RELATIONS}/${id}" Target="${to}"/>`,
      ),
      '</Relationships>',
    );
  const archive = await zip({
    '[Content_Types].xml': xml(
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      `<Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>`,
      `<Override PartName="/xl/styles.xml" ContentType="${TYPE}.styles+xml"/>`,
      `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}.worksheet+xml"/></Types>`,
    ),
    '_rels/.rels': relations({ officeDocument: 'xl/workbook.xml' }),
    'xl/_rels/workbook.xml.rels': relations({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/workbook.xml': xml(
      `<workbook ${MAIN} xmlns:r="${RELATIONS}">`,
      '<sheets><sheet name="Joined" sheetId="1" r:id="worksheet"/></sheets></workbook>',
    ),
    'xl/styles.xml': xml(styles()),
    'xl/worksheets/sheet1.xml': xml(
      `<worksheet ${MAIN}><sheetFormatPr defaultColWidth="18" defaultRowHeight="15"/><sheetData>`,
      sheetRow(1, columns),
      ...rows,
      '</sheetData></worksheet>',
    ),
  });
  return new Blob([archive], { type: `${TYPE}.sheet` });
}
