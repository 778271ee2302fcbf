import { from } from 'hashlinq';

// Never run: the compiler checks this file.

declare module 'hashlinq' {
  interface Enumerable<T> {
    second(): T;
  }
}

from([1]).where(Boolean).second() satisfies number;
from([1]).order().thenBy(String).second() satisfies number;
from('a').groupBy(String).first().second() satisfies string;
