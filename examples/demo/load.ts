import type { Flight } from './page/query.js';

/** The flights as the server sends them, which is far smaller than their rows. */
export type FlightColumns = { [Name in keyof Flight]: Flight[Name][] };

export async function load(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response;
}

export async function loadJson<T>(path: string, onProgress?: (fraction: number) => void): Promise<T> {
  const { body, headers } = await load(path);
  let bytes = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      bytes += chunk.length;
      onProgress?.(bytes / (Number(headers.get('content-length')) || Infinity));
      controller.enqueue(chunk);
    },
  });
  return new Response(body!.pipeThrough(counter)).json();
}
