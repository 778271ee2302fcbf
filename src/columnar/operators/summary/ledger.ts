import type { Machine } from '../../machine/machine.js';
import { MAX_FLOAT_SUMS, MAX_INT_SUMS } from '../../machine/protocol.js';
import { gathered, numbered } from '../../machine/vector.js';
import { GroupCells, type Grouped } from './tally.js';

/** With so few groups each addition waits for the last, so those of several sums are made in one pass, and overlap. */
const FEW_GROUPS = 32;

/** One sum for each group: of floats, or of int32s in a long. */
export class Account {
  /** The register of the values of the present block, or 0. */
  values = 0;
  /** Where it lies among the records, once a block has been posted. */
  records: GroupCells | null = null;
  offset = 0;

  /** A register of the first `width` bytes of each sum. */
  read(machine: Machine, groups: number, width: number): number {
    const { records, offset } = this;
    if (records === null) return machine.zeros(groups * width);
    if (records.width === width) return records.at(groups);
    return gathered(
      machine,
      width,
      records.at(groups) + offset,
      numbered(machine, 0, groups, records.width / width),
      groups,
    );
  }
}

interface Bundle {
  readonly records: GroupCells;
  /** Those of floats come first. */
  readonly accounts: readonly Account[];
  readonly floats: number;
}

/** The sums of one summary. Those of a group lie side by side, so that one cache miss serves several. */
export class Ledger {
  private readonly bundles: Bundle[] = [];
  private readonly newFloats: Account[] = [];
  private readonly newInts: Account[] = [];

  constructor(private readonly machine: Machine) {}

  open(lane: 'floats' | 'ints'): Account {
    const account = new Account();
    (lane === 'floats' ? this.newFloats : this.newInts).push(account);
    return account;
  }

  /** Adds the values that the accounts have been given. */
  post({ ids, count, groups, room, isOneGroup }: Grouped): void {
    const { machine } = this;
    const { steps } = machine;
    while (this.newFloats.length + this.newInts.length > 0) this.bundle();
    const isTogether = !isOneGroup && groups <= FEW_GROUPS;
    for (const { records, accounts, floats } of this.bundles) {
      const [first, lists] = [records.at(room), machine.take(accounts.length * 4)];
      for (const [i, account] of accounts.entries()) {
        const values = account.values || machine.zeros(count * 8);
        const isFloat = Number(i < floats);
        account.values = 0;
        machine.words[(lists >>> 2) + i] = values;
        if (isOneGroup && isFloat) steps.addTotal(first + i * 8, count, values);
        else if (!isTogether)
          steps.addSums(first + i * 8, records.width, ids, count, lists + i * 4, isFloat, 1 - isFloat);
      }
      if (isTogether) steps.addSums(first, records.width, ids, count, lists, floats, accounts.length - floats);
    }
  }

  private bundle(): void {
    const floats = this.newFloats.splice(-MAX_FLOAT_SUMS);
    const accounts = floats.concat(this.newInts.splice(-MAX_INT_SUMS));
    const records = new GroupCells(this.machine, accounts.length * 8);
    for (const [i, account] of accounts.entries()) [account.records, account.offset] = [records, i * 8];
    this.bundles.push({ records, accounts, floats: floats.length });
  }
}
