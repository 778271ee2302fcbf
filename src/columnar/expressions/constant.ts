import { type Machine, Registers } from '../machine/machine.js';
import { ALL_VALID, BLOCK_ROWS } from '../machine/protocol.js';
import { filled, type Kind, Vector, vectorOf } from '../machine/vector.js';
import { ListEntries } from '../storage/entries.js';

/** One value in every row. It has registers of its own, which it fills once. */
export class Constant {
  private readonly registers: Registers;
  private full: Vector | null = null;
  private value: unknown;

  constructor(machine: Machine) {
    this.registers = new Registers(machine, 0);
  }

  vector(value: unknown, kind: Kind, count: number): Vector {
    if (this.full === null || this.full.count < count || !Object.is(value, this.value)) {
      this.full = this.fill(value, kind, Math.min(count * 2, BLOCK_ROWS));
      this.value = value;
    }
    const { full } = this;
    const vector = full.like(count, full.data, full.valid);
    vector.floats = full.floats?.like(count, full.floats.data, ALL_VALID) ?? null;
    return vector;
  }

  private fill(value: unknown, kind: Kind, count: number): Vector {
    const { registers } = this;
    registers.used = 0;
    if (kind === 'string')
      return new Vector(kind, 'codes', count, registers.machine.zeros, ALL_VALID, new ListEntries([value]));
    const vector = vectorOf(registers, new Array(count).fill(value), kind);
    if (kind !== 'number' || typeof value !== 'number' || !Object.is(value | 0, value)) return vector;
    const ints = new Vector(kind, 'ints', count, filled(registers, value, count), ALL_VALID);
    ints.floats = vector;
    return ints;
  }
}
