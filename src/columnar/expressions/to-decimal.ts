import { describe } from '../../checks/describe.js';
import { parseDecimal } from '../../engine/aggregates/decimal.js';
import { exactFloats, exactLongs } from '../machine/convert.js';
import type { Machine } from '../machine/machine.js';
import { EntryCache } from '../machine/text.js';
import { valuesOf, vectorOf } from '../machine/transfer.js';
import { Vector } from '../machine/vector.js';
import { decimalValue, type Exact, inUnit, toDecimal } from '../storage/exact.js';
import { FLOATS } from '../storage/form.js';
import { type Context, stateOf } from './scope.js';
import { textOf } from './spelling.js';
import type { PlannedTerm } from './term.js';

const SHORT = /^-?\d{1,11}(?:\.\d{1,4}0*)?$/;
/** With more places than this in their unit, usual amounts would have more units than a float tells apart. */
const USUAL_PLACES = 4;

/** The number whose shortest spelling is a plain decimal of up to 15 digits. Any other text gives `NaN`. */
function shortDecimal(text: string): number {
  return SHORT.test(text) ? Number(text) + 0 : Number.NaN;
}

function shortDecimals(machine: Machine): EntryCache {
  return new EntryCache(machine, 8, (page, start, end, out) => {
    const texts = page.read(start, end) as string[];
    const { floats } = machine;
    for (let i = 0; i < texts.length; i++) floats[(out >>> 3) + i] = shortDecimal(texts[i]);
  });
}

/** `toDecimal`. A block goes through floats if those hold all its values, and otherwise row by row. */
export function toDecimals(context: Context, term: PlannedTerm, vector: Vector): Vector {
  const { machine } = context;
  const [places] = term.value as number[];
  const floats =
    vector.form.kind === 'string'
      ? new Vector(FLOATS, vector.count, stateOf(context, term, () => shortDecimals(machine)).of(vector), vector.valid)
      : exactFloats(machine, vector);
  const longs = floats && exactLongs(machine, floats, Math.min(places, USUAL_PLACES));
  if (longs !== null && longs.form.scale <= places) return longs.inForm(longs.form.ofKind('decimal'), longs.data);

  const decimals = valuesOf(machine, vector).map((value) => {
    if (value === null) return null;
    const decimal = typeof value === 'string' ? parseDecimal('toDecimal', value) : toDecimal(value as Exact);
    if (decimal !== null && inUnit(decimal, { step: 1, scale: places })[1]) return decimalValue(decimal);
    const problem = decimal === null ? 'is no decimal' : `has more places than ${places}`;
    throw new RangeError(`toDecimal: ${textOf(term.args[0])} has ${describe(value)}, which ${problem}`);
  });
  return vectorOf(machine, decimals, 'decimal');
}
