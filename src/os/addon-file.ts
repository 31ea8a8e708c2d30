/** It lies beside the bundle. */
export const addonPath = (): string => `${__dirname}/syscalls-${process.arch}.node`;

/** Opens the C addon. Throws an Error that says how to build it. */
export function loadAddon(): object {
  const holder = { exports: {} };
  try {
    process.dlopen(holder, addonPath());
  } catch (error) {
    throw new Error(
      `the system-call addon did not load (${(error as Error).message}).\n` +
        `Build it with a C compiler installed: node '${__dirname.replace(/\/dist$/, '')}/scripts/install.mjs'`,
      { cause: error },
    );
  }
  return holder.exports;
}
