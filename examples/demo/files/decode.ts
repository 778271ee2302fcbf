import { quote, Unclear } from './table.js';

const MARKS: readonly [start: string, encoding: string][] = [
  ['\xef\xbb\xbf', 'UTF-8'],
  ['\xff\xfe', 'UTF-16LE'],
  ['\xfe\xff', 'UTF-16BE'],
];

const SAVE = 'Save its table as CSV or JSON first.';
const NOT_TEXT: readonly [start: RegExp, what: string][] = [
  [/^(PK\cC\cD|\xd0\xcf\cQ\xe0)/, `is a workbook or a ZIP archive. ${SAVE}`],
  [/^.\x8b\cH/, `is compressed with gzip. ${SAVE}`],
  [/^PAR1\cU/, `is Parquet. ${SAVE}`],
  [/^%PDF-/, `is a PDF. ${SAVE}`],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP)/s, 'is an image, and not a table.'],
  // Not even UTF-16 has so many zeros in a row.
  [/\0{4}/, 'is not text, and so not a table.'],
];

/** A byte order mark settles the encoding. So does valid UTF-8, which no other text is by chance. */
export function decode(bytes: Uint8Array, chosen?: string): [text: string, encoding: string] {
  const start = String.fromCharCode(...bytes.subarray(0, 512));
  const other = NOT_TEXT.find(([magic]) => magic.test(start));
  if (other) throw new Error(`This file ${other[1]}`);

  const encoding = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? chosen ?? 'UTF-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const loose = new TextDecoder(encoding).decode(bytes);
    const at = loose.indexOf('\ufffd');
    const line = loose.slice(0, at).split(/\r\n?|\n/).length;
    const word = /[^\s,;"]*\ufffd[^\s,;"]*/.exec(loose.slice(Math.max(at - 15, 0), at + 15))![0];
    throw new Unclear('encoding', `Line ${line} is not ${encoding}: ${quote(word)}. Choose the file’s encoding.`);
  }
  if (text.includes('\0')) {
    throw new Unclear('encoding', 'The file has zero bytes in it. If it is text in UTF-16, choose that encoding.');
  }
  return [text, encoding];
}
