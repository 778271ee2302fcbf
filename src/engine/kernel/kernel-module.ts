import { KERNEL_TEXT } from './kernel-bytes.js';
import { FIRST_DIGIT, RADIX } from './kernel-module-text.js';

/** Compiles the inlined kernel. The build for runtimes that refuse to compile bytes replaces this file. */
export function compileKernel(): WebAssembly.Module {
  const text = KERNEL_TEXT;
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - FIRST_DIGIT;
    bytes[length++] = digit < RADIX ? digit : (digit - RADIX) * RADIX + text.charCodeAt(++i) - FIRST_DIGIT;
  }
  return new WebAssembly.Module(bytes.subarray(0, length));
}
