import { ABSENT, BUCKET, MARK_FACTOR } from '../protocol.js';
import type { KeySteps, Views } from '../steps.js';
import { fill, firstId, idIn, slotOf, spread } from './buckets.js';
import { intsIn, isSet } from './views.js';

function markOf(int: number, bits: number): number {
  return (int + Math.imul(int >>> bits, MARK_FACTOR)) & ((1 << bits) - 1);
}

export function keySteps(memory: Views): KeySteps {
  return {
    deposit(out, misses, ints, width, count, offset, limit, shift, isFirst) {
      const { words } = memory;
      const items = intsIn(memory, width);
      let any = 0;
      for (let row = 0, first = ints / width; row < count; row++) {
        const bits = (items[first + row] + offset) | 0;
        const miss = -Number(bits >>> 0 > limit >>> 0);
        words[(out >>> 2) + row] = (isFirst ? 0 : words[(out >>> 2) + row]) | ((bits & ~miss) << shift);
        if (misses !== 0) words[(misses >>> 2) + row] |= miss;
        any |= miss;
      }
      return any & 1;
    },

    extract(out, from, count, shift, mask) {
      const { words } = memory;
      for (let row = 0; row < count; row++) words[(out >>> 2) + row] = (words[(from >>> 2) + row] >>> shift) & mask;
    },

    findInWindow(ids, ints, width, count, offset, window, size) {
      const { words } = memory;
      const items = intsIn(memory, width);
      let all = 0;
      for (let row = 0, first = ints / width; row < count; row++) {
        const id = words[(window >>> 2) + Math.min((items[first + row] + offset) >>> 0, size || 2 ** 31)] - 1;
        words[(ids >>> 2) + row] = id;
        all |= id;
      }
      return all >>> 31;
    },

    addToWindow(ids, keys, live, count, window, known, fresh) {
      const { bytes, words } = memory;
      let total = known;
      for (let row = 0; row < count; row++) {
        const cell = (window >>> 2) + words[(keys >>> 2) + row];
        const isLive = isSet(bytes, live, row);
        if (isLive && words[cell] === 0) {
          words[(fresh >>> 2) + total - known] = row;
          words[cell] = ++total;
        }
        words[(ids >>> 2) + row] = isLive ? words[cell] - 1 : ABSENT;
      }
      return total;
    },

    addInOrder(ids, count, known, fresh) {
      const { words } = memory;
      let total = known;
      for (let row = 0; row < count; row++) {
        const id = words[(ids >>> 2) + row] >>> 0;
        if (id > total) return -1;
        if (id === total) words[(fresh >>> 2) + total++ - known] = row;
      }
      return total;
    },

    hashWords(hashes, keys, count, isFirst) {
      const { words } = memory;
      for (let row = 0; row < count; row++) {
        const hash = isFirst ? 0 : spread(words, words[(hashes >>> 2) + row]);
        words[(hashes >>> 2) + row] = (hash ^ (hash >>> 15)) + words[(keys >>> 2) + row];
      }
    },

    findInBuckets(ids, keys, count, buckets, bits) {
      const { words } = memory;
      let all = 0;
      for (let row = 0; row < count; row++) {
        const id = firstId(words, words[(keys >>> 2) + row], buckets, bits);
        words[(ids >>> 2) + row] = id;
        all |= id;
      }
      return all >>> 31;
    },

    rehash(buckets, bits, old, oldBits) {
      const { words } = memory;
      const never = (): boolean => false;
      for (let i = 0; i < 4 << oldBits; i++) {
        const slot = (old >>> 2) + (i >> 2) * (BUCKET / 4) + (i & 3);
        const id = idIn(words, slot);
        if (id !== ABSENT) fill(words, slotOf(words, words[slot], buckets, bits, never), words[slot], id);
      }
    },

    addWords(ids, hashes, live, count, buckets, bits, columns, size, known, fresh) {
      const { bytes, words } = memory;
      const [first, end] = [columns >>> 2, (columns >>> 2) + size * 2];
      let [total, row] = [known, 0];
      const isSame = (id: number): boolean => {
        for (let at = first; at < end; at += 2) {
          if (words[(words[at] >>> 2) + row] !== words[(words[at + 1] >>> 2) + id]) return false;
        }
        return true;
      };
      for (; row < count; row++) {
        let id = words[(ids >>> 2) + row];
        if (!isSet(bytes, live, row)) id = ABSENT;
        else if (id === ABSENT ? fresh !== 0 : !isSame(id)) {
          const hash = words[(hashes >>> 2) + row];
          const slot = slotOf(words, hash, buckets, bits, isSame);
          if (idIn(words, slot) === ABSENT && fresh !== 0) {
            for (let at = first; at < end; at += 2)
              words[(words[at + 1] >>> 2) + total] = words[(words[at] >>> 2) + row];
            words[(fresh >>> 2) + total - known] = row;
            fill(words, slot, hash, total++);
          }
          id = idIn(words, slot);
        }
        words[(ids >>> 2) + row] = id;
      }
      return total;
    },

    mark(marks, bits, ints, count) {
      const { bytes, words } = memory;
      for (let row = 0; row < count; row++) {
        const mark = markOf(words[(ints >>> 2) + row], bits);
        bytes[marks + (mark >> 3)] |= 1 << (mark & 7);
      }
    },

    findMarks(out, marks, bits, ints, width, base, count) {
      const { bytes } = memory;
      const items = intsIn(memory, width);
      for (let row = 0, first = ints / width; row < count; row++) {
        const mark = markOf((items[first + row] + base) | 0, bits);
        bytes[out + row] = (bytes[marks + (mark >> 3)] >> (mark & 7)) & 1;
      }
    },

    sumUp(counts, count) {
      const { words } = memory;
      for (let at = counts >>> 2, end = at + count - 1; at < end; at++) words[at + 1] += words[at];
    },

    distribute(width, out, values, ids, count, starts) {
      const { words } = memory;
      const parts = width / 4;
      for (let row = 0; row < count; row++) {
        const id = words[(ids >>> 2) + row];
        if (id === ABSENT) continue;
        const place = words[(starts >>> 2) + id + 1]++;
        for (let part = 0; part < parts; part++)
          words[(out >>> 2) + place * parts + part] = words[(values >>> 2) + row * parts + part];
      }
    },

    countMatches(ids, count, starts, atLeast) {
      const { words } = memory;
      let total = 0;
      for (let row = 0; row < count; row++) {
        const at = (starts >>> 2) + words[(ids >>> 2) + row];
        total += Math.max(words[at + 1] - words[at], atLeast);
      }
      return total;
    },

    expand(rows, places, room, ids, count, starts, keepsMisses, cursor) {
      const { words } = memory;
      let [row, given, size] = [words[cursor >>> 2], words[(cursor >>> 2) + 1], 0];
      for (; row < count && size < room; row++, given = 0) {
        const at = (starts >>> 2) + words[(ids >>> 2) + row];
        const matches = words[at + 1] - words[at];
        for (; given < Math.max(matches, keepsMisses) && size < room; given++) {
          words[(rows >>> 2) + size] = row;
          words[(places >>> 2) + size++] = matches === 0 ? ABSENT : words[at] + given;
        }
        if (given < matches) break;
      }
      words[cursor >>> 2] = row;
      words[(cursor >>> 2) + 1] = given;
      return size;
    },
  };
}
