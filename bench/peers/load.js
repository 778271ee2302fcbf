// An import is resolved from the file that makes it, so this one reaches the packages installed beside it.
export const load = (name) => import(name);
