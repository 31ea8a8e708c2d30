// Loaded ahead of dist/start.cjs, this has the run write the package's code cache. A variable of the
// environment would do the same to any run that happened to inherit it.
globalThis.mungerWritesCache = true;
