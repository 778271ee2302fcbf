/** Three significant digits, and never an exponent. */
export function formatNumber(value: number): string {
  return value >= 1000 ? String(Math.round(value)) : value.toPrecision(3);
}

/** Rounded down, so that a near miss never reads as a draw. */
export function formatRatio(ratio: number): string {
  const digits = ratio >= 100 ? 0 : ratio >= 10 ? 1 : ratio >= 0.1 ? 2 : 3;
  return `${(Math.floor(ratio * 10 ** digits) / 10 ** digits).toFixed(digits)}×`;
}

/** A ratio and the range of its runs, with no digit finer than that range supports. A loss never reads as a draw. */
export function formatSpread(ratio: number, runs: readonly number[]): string {
  if (runs.length < 2) return formatRatio(ratio);
  const [least, most] = [Math.min(...runs), Math.max(...runs)];
  const digitsOf = (figure: number): number => Math.max(0, -Math.floor(Math.log10(figure)));
  // At most two significant digits, at least one, and between those as many as half the range leaves standing.
  const digits = Math.max(digitsOf(least), Math.min(digitsOf(ratio / 10), digitsOf((most - least) / 2)));
  const round = (figure: number): string => (figure < 1 ? Math.min(figure, 1 - 10 ** -digits) : figure).toFixed(digits);
  return `${round(ratio)}× (${round(least)}–${round(most)})`;
}
