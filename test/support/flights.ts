import { readFileSync } from 'node:fs';

/** 20,000 real flights (U.S. Bureau of Transportation Statistics, from vega-datasets), with their times as dates. */
export const flights = JSON.parse(readFileSync('node_modules/vega-datasets/data/flights-20k.json', 'utf8')).map(
  (flight) => ({ ...flight, date: new Date(`${flight.date} UTC`) }),
);
