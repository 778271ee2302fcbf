// How a kernel is inlined as printable ASCII. A byte is the character `FIRST_DIGIT + byte % RADIX`. If it is at least
// `RADIX`, a character beyond the digits comes first and gives the quotient. Base 64 would spell the same bytes in three
// ways, by their offset, and so hide their repeats from gzip: it costs 2 kB more.

export const FIRST_DIGIT = 35;
export const RADIX = 88;

export function compileText(text: string): WebAssembly.Module {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - FIRST_DIGIT;
    bytes[length++] = digit < RADIX ? digit : (digit - RADIX) * RADIX + text.charCodeAt(++i) - FIRST_DIGIT;
  }
  return new WebAssembly.Module(bytes.subarray(0, length));
}
