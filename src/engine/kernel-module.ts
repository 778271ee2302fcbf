import { KERNEL_BASE64 } from './kernel-bytes.js';

/** Compiles the inlined kernel. The build for runtimes that refuse to compile bytes replaces this file. */
export function compileKernel(): WebAssembly.Module {
  const binary = atob(KERNEL_BASE64);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}
