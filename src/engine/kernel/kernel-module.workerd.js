// Stands in for kernel-module.ts in the build for workerd, which compiles Wasm at deployment and never from bytes.
import kernel from './kernel.wasm';

export function compileKernel() {
  return kernel;
}
