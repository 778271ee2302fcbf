import { asyncBufferFromFile, type DecodedArray, parquetMetadataAsync, parquetRead } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { datasetPath } from './data.js';
import type { Leg } from './rows.js';

export const FLIGHTS_FILE = 'flights-3m.parquet';

/** The 3 million flights. One row group is decoded at a time, so that only the rows themselves fill the heap. */
export async function loadAllFlights(onProgress?: (loaded: number, total: number) => void): Promise<Leg[]> {
  const file = await asyncBufferFromFile(datasetPath(FLIGHTS_FILE));
  const metadata = await parquetMetadataAsync(file);
  const total = Number(metadata.num_rows);
  const flights: Leg[] = [];
  onProgress?.(0, total);
  for (const group of metadata.row_groups) {
    const rowStart = flights.length;
    const rows = Number(group.num_rows);
    const columns = { delay: Array(rows), distance: Array(rows), origin: Array(rows), destination: Array(rows) };
    const onChunk = (chunk: { columnName: string; columnData: DecodedArray; rowStart: number }): void => {
      const column = columns[chunk.columnName as keyof Leg];
      for (let i = 0; i < chunk.columnData.length; i++) column[chunk.rowStart - rowStart + i] = chunk.columnData[i];
    };
    const range = { rowStart, rowEnd: rowStart + rows };
    await parquetRead({ file, metadata, compressors, columns: Object.keys(columns), ...range, onChunk });

    const { delay, distance, origin, destination } = columns;
    for (let i = 0; i < rows; i++) {
      // The file has 64-bit integers, which are read as bigints.
      flights.push({
        delay: Number(delay[i]),
        distance: Number(distance[i]),
        origin: origin[i],
        destination: destination[i],
      });
    }
    onProgress?.(flights.length, total);
  }
  return flights;
}
