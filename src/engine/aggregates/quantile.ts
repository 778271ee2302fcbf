type Numbers = Float64Array | number[];

/**
 * The `q` quantile of `values[start … end - 1]`, at least one, interpolated linearly. It reorders them, in linear
 * time. As in the default order, `NaN` is the smallest number.
 */
export function quantileOf(values: Numbers, start: number, end: number, q: number): number {
  const position = (end - start - 1) * q;
  const place = start + Math.floor(position);
  const fraction = position % 1;
  let first = start;
  for (let i = start; i < end; i++) if (Number.isNaN(values[i])) swap(values, i, first++);
  if (place < first) return Number.NaN;
  const low = select(values, first, end - 1, place);
  if (fraction === 0) return low;
  let high = Infinity;
  for (let i = place + 1; i < end; i++) if (values[i] < high) high = values[i];
  const gap = high - low;
  return Number.isFinite(gap) ? low + gap * fraction : low * (1 - fraction) + high * fraction;
}

/** Brings to `place` the value that belongs there, with none larger before it. No input can defeat random pivots. */
function select(values: Numbers, first: number, last: number, place: number): number {
  while (first < last) {
    const pivot = values[first + Math.floor(Math.random() * (last - first + 1))];
    let left = first;
    let right = last;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left <= right) swap(values, left++, right--);
    }
    if (place <= right) last = right;
    else if (place >= left) first = left;
    else break;
  }
  return values[place];
}

function swap(values: Numbers, a: number, b: number): void {
  const value = values[a];
  values[a] = values[b];
  values[b] = value;
}
