/** Little-endian fields of 2 or 4 bytes. */
function fields(...values: [bytes: 2 | 4, value: number][]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    values.flatMap(([bytes, value]) => [0, 8, 16, 24].slice(0, bytes).map((bit) => value >>> bit)),
  );
}

const VERSION = 20;
const DEFLATE = 8;
const FIRST_OF_JANUARY_1980 = 0x21;

/** A ZIP archive of files with ASCII names, each under 4 GB. */
export async function zip(files: Readonly<Record<string, Blob>>): Promise<Blob> {
  const entries: Blob[] = [];
  const directory: BlobPart[] = [];
  let offset = 0;
  for (const [name, content] of Object.entries(files)) {
    // A gzip stream has all that an entry needs: 10 bytes of header, the deflated data, its CRC-32 and its size.
    const gzip = await new Response(content.stream().pipeThrough(new CompressionStream('gzip'))).blob();
    const data = gzip.slice(10, -8);
    const description = new Blob([
      fields([2, VERSION], [2, 0], [2, DEFLATE], [2, 0], [2, FIRST_OF_JANUARY_1980]),
      gzip.slice(-8, -4),
      fields([4, data.size], [4, content.size], [2, name.length], [2, 0]),
    ]);
    const entry = new Blob(['PK\x03\x04', description, name, data]);
    directory.push('PK\x01\x02', fields([2, VERSION]), description, new Uint8Array(10), fields([4, offset]), name);
    entries.push(entry);
    offset += entry.size;
  }
  const list = new Blob(directory);
  const end = fields([4, 0], [2, entries.length], [2, entries.length], [4, list.size], [4, offset], [2, 0]);
  return new Blob([...entries, list, 'PK\x05\x06', end]);
}
