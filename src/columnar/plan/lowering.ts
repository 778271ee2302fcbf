import { chainOf, type PlannedTerm } from '../expressions/term.js';
import type { JoinNode, Key, Level, Node } from './plan.js';
import {
  type Filter,
  type Relation,
  relationsOf,
  type Stored,
  type WrittenConcat,
  type WrittenKey,
  type WrittenLevel,
  type WrittenMeasure,
  type WrittenTerm,
} from './query.js';
import type { PlannedIndex } from './use-indexes.js';
import { PlanWriter } from './writer.js';

// From a query as it was written to a plan. A chain may be of any length, so nothing here recurses.

/** A relation that several others use is planned again for each while it is this small. A larger one runs once, and is held. */
const MAX_REPEATED = 16;

/** One place of a relation in the plan. */
interface Use {
  readonly relation: Relation;
  /** How many of its first rows can be read. */
  readonly limit: number;
  /** The relations below it, and their uses so far. */
  readonly below: readonly Relation[];
  readonly inputs: Use[];
  /** Set if it only reads, or only holds, the rows of another use of the same relation. */
  readonly role: 'scan' | 'hold' | null;
  readonly terms: Map<WrittenTerm, PlannedTerm>;
  node: number;
}

type Need = [use: Use, term: WrittenTerm | null];

export class Lowering {
  readonly writer: PlanWriter = new PlanWriter();
  readonly indexes: PlannedIndex[] = [];
  private readonly uses: Map<Relation, number>;
  /** The relations that are held, and that use of each once there is one. */
  private readonly holds = new Map<Relation, Use | null>();
  private readonly root: Use;

  constructor(root: Relation) {
    const [relations, uses] = relationsOf(root);
    this.uses = uses;
    const sizes = new Map<Relation, number>();
    for (const relation of relations) {
      const own = relation.type === 'summary' || relation.type === 'window' ? MAX_REPEATED + 1 : 1;
      const size = relation.inputs.reduce((sum, input) => sum + sizes.get(input)!, own);
      if (size > MAX_REPEATED && uses.get(relation)! > 1) this.holds.set(relation, null);
      sizes.set(relation, this.holds.has(relation) ? 1 : size);
    }
    this.root = this.plant(root);
  }

  /** A term on the rows of the whole query. */
  termOf(term: WrittenTerm): PlannedTerm {
    return this.resolve(this.root, term);
  }

  private plant(root: Relation): Use {
    const path = [this.useOf(root, Infinity, null)];
    for (;;) {
      const use = path[path.length - 1];
      const { relation, inputs, below, role, limit } = use;
      const input = below[inputs.length];
      if (input === undefined) {
        use.node = this.nodeFor(use);
        for (const index of (role === null && (relation as Stored).indexes) || []) {
          const key = index.key.terms.map((term) => this.resolve(use, term));
          this.indexes.push({ node: use.node, slot: this.writer.external(index), key });
        }
        if (role === 'hold') this.holds.set(relation, use);
        path.pop();
        if (path.length === 0) return use;
        path[path.length - 1].inputs.push(use);
      } else if (role === 'scan' && this.holds.get(relation)) inputs.push(this.holds.get(relation)!);
      else if (role !== null) path.push(this.useOf(relation, Infinity, role === 'scan' ? 'hold' : null));
      else {
        const passed =
          relation.type === 'slice'
            ? Math.min(relation.end, relation.start + limit)
            : relation.type === 'concat'
              ? limit
              : Infinity;
        path.push(this.useOf(input, passed, this.holds.has(input) ? 'scan' : null));
      }
    }
  }

  private useOf(relation: Relation, limit: number, role: Use['role']): Use {
    const isConcat = relation.type === 'concat' && role === null;
    const below =
      role !== null
        ? [relation]
        : isConcat
          ? this.branchesOf(relation, null).map(([branch]) => branch)
          : relation.inputs;
    return { relation, limit, below, inputs: [], role, terms: new Map(), node: -1 };
  }

  /** The inputs of a chain of `concat`s, and what a column is in each. */
  private branchesOf(concat: WrittenConcat, column: WrittenTerm | null): [Relation, WrittenTerm | null][] {
    const branches: [Relation, WrittenTerm | null][] = [];
    const pending: [Relation, WrittenTerm | null, isOpened: boolean][] = [[concat, column, true]];
    while (pending.length > 0) {
      const [relation, term, isOpened] = pending.pop()!;
      if (!isOpened) branches.push([relation, term]);
      for (let side = relation.inputs.length - 1; isOpened && side >= 0; side--) {
        const input = relation.inputs[side];
        const isChained =
          input.type === 'concat' && (relation as WrittenConcat).arePlain[side] && this.uses.get(input) === 1;
        pending.push([input, term?.inputs[side] ?? null, isChained]);
      }
    }
    return branches;
  }

  /** A filter only adds its conditions to the node below it. */
  private nodeFor(use: Use): number {
    const { writer } = this;
    const { relation, role } = use;
    const inputs = use.inputs.map(({ node }) => node);
    if (role !== null) return writer.node({ type: role, operator: relation.operator, inputs });
    if (relation.type !== 'filter') return writer.node(this.nodeOf(relation, use, inputs));
    for (const condition of chainOf(this.resolve(use.inputs[0], relation.condition), 'and'))
      writer.conditions[inputs[0]].push(condition);
    return inputs[0];
  }

  private nodeOf(relation: Exclude<Relation, Filter>, { limit, inputs: uses }: Use, inputs: readonly number[]): Node {
    const { operator } = relation;
    const keyOf = ({ terms, shape, comparer }: WrittenKey, side: number): Key => ({
      terms: terms.map((term) => this.resolve(uses[side], term)),
      shape,
      comparer: this.writer.external(comparer),
    });
    const levelOf = ({ term, ordering }: WrittenLevel): Level => ({
      term: this.resolve(uses[0], term),
      ordering: this.writer.external(ordering),
    });
    switch (relation.type) {
      case 'stored':
        return { type: 'table', operator, inputs, length: relation.length };
      case 'join': {
        const { kind, keys, nearest } = relation;
        const join: JoinNode = { type: 'join', operator, inputs, kind, keys: [keyOf(keys[0], 0), keyOf(keys[1], 1)] };
        const times = nearest?.times.map((term, side) => this.resolve(uses[side], term));
        return times === undefined ? join : { ...join, nearest: { ...nearest!, times } };
      }
      case 'summary':
        return { type: 'summary', operator, inputs, key: relation.key && keyOf(relation.key, 0) };
      case 'order':
        return { type: 'order', operator, inputs, levels: relation.levels.map(levelOf), limit };
      case 'window':
        return {
          type: 'window',
          operator,
          inputs,
          key: relation.key && keyOf(relation.key, 0),
          levels: relation.levels.map(levelOf),
        };
      case 'slice':
        return { type: 'slice', operator, inputs, start: relation.start, end: relation.end };
      case 'concat':
        return { type: 'concat', operator, inputs };
    }
  }

  private resolve(root: Use, wanted: WrittenTerm): PlannedTerm {
    const pending: [Use, WrittenTerm, needs: Need[] | null][] = [[root, wanted, null]];
    while (pending.length > 0) {
      const top = pending[pending.length - 1];
      const [use, term, needs] = top;
      if (use.terms.has(term)) pending.pop();
      else if (needs !== null) {
        use.terms.set(
          term,
          this.planned(
            use,
            term,
            needs.map(([below, part]) => part && below.terms.get(part)!),
          ),
        );
      } else {
        top[2] = this.needsOf(use, term);
        for (let i = top[2].length - 1; i >= 0; i--) {
          const [below, part] = top[2][i];
          if (part !== null) pending.push([below, part, null]);
        }
      }
    }
    return root.terms.get(wanted)!;
  }

  private needsOf(use: Use, term: WrittenTerm): Need[] {
    const { relation, inputs, role } = use;
    if (term.operation !== 'column') return term.args.map((arg) => [use, arg]);
    if (role !== null) return [[inputs[0], term]];
    if (relation.type === 'concat') return this.branchesOf(relation, term).map(([, part], i) => [inputs[i], part]);
    return term.inputs.map((part, side) => [inputs[side] ?? inputs[0], part]);
  }

  private planned({ relation, role, node }: Use, term: WrittenTerm, parts: (PlannedTerm | null)[]): PlannedTerm {
    const { writer } = this;
    if (term.operation !== 'column') return writer.applied(term, parts as PlannedTerm[]);
    const { type } = relation;
    const passes = type === 'filter' || type === 'slice' || (type === 'join' && relation.kind !== 'full');
    if (role === null && passes && parts[0] !== null) return parts[0];
    let slot = -1;
    if (role === null && type === 'stored') slot = writer.external(relation.columns[term.detail as number] ?? term);
    else if (role === null && term.detail !== undefined) slot = writer.measure(term.detail as WrittenMeasure);
    return writer.column(node, term.value as string, term.nature, parts, slot);
  }
}
