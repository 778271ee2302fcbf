/** The method by which a collection says what it holds, whatever its history. */
export const CONTENTS: unique symbol = /* @__PURE__ */ Symbol.for('hashlinq.contents');

/** Gathers items whose order is an accident of arrival. */
export type Unordered = (items: Iterable<unknown>) => unknown;

export interface HasContents {
  [CONTENTS](unordered: Unordered): unknown;
}
