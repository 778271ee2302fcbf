// Counts the calls into every WebAssembly instance made from now on. `engineStatus()` says only that the kernel
// could serve; this shows that it did.
export const spy = { calls: 0 };

function counted(value) {
  if (typeof value !== 'function') return value;
  return (...args) => {
    spy.calls++;
    return value(...args);
  };
}

if (typeof WebAssembly !== 'undefined') {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      const entries = Object.entries(new Instance(...args).exports);
      return { exports: Object.fromEntries(entries.map(([name, value]) => [name, counted(value)])) };
    },
  });
}
