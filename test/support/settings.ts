/** Runs `work` while `target` has other settings. */
export function withSettings(target, settings, work) {
  const usual = { ...target };
  Object.assign(target, settings);
  try {
    return work();
  } finally {
    Object.assign(target, usual);
  }
}
