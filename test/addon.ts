// The built addon, for tests that call the source directly.
import { fileURLToPath } from 'node:url';

const holder = { exports: {} };
process.dlopen(holder, fileURLToPath(new URL(`../dist/syscalls-${process.arch}.node`, import.meta.url)));

export const builtAddon = holder.exports;
