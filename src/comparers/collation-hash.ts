// `Intl.Collator` gives no sort keys, and no normalisation of ours would match it in every locale. What equal
// strings surely share is their rank among a fixed list of landmarks, so that rank is the hash code. It is coarse:
// it tells strings apart by their first letter or two. The hash collections do not rely on it.

/** First and last code point, and the step, of the letters that serve as landmarks alone. */
const LETTERS = [0x30, 0x39, 1, 0x530, 0x1fff, 8, 0x3041, 0x3096, 1, 0x4e00, 0x9fff, 24, 0xac00, 0xd7a3, 28];
/** First and last code point of the alphabets whose pairs of letters serve. */
const ALPHABETS = [0x30, 0x39, 0x61, 0x7a, 0x3b1, 0x3c9, 0x430, 0x44f];

function landmarks(): string[] {
  const texts: string[] = [];
  for (let i = 0; i < LETTERS.length; i += 3) {
    for (let code = LETTERS[i]; code <= LETTERS[i + 1]; code += LETTERS[i + 2]) texts.push(String.fromCharCode(code));
  }
  for (let i = 0; i < ALPHABETS.length; i += 2) {
    for (let first = ALPHABETS[i]; first <= ALPHABETS[i + 1]; first++) {
      for (let second = ALPHABETS[i]; second <= ALPHABETS[i + 1]; second++)
        texts.push(String.fromCharCode(first, second));
    }
  }
  return texts;
}

export function collationHash(compare: (a: string, b: string) => number): (text: string) => number {
  let sorted: string[] | undefined;
  return (text) => {
    sorted ??= landmarks().sort(compare);
    let low = 0;
    let high = sorted.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (compare(sorted[middle], text) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}
