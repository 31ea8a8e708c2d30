// Compiles src/os/native into dist/syscalls.node. CC and CFLAGS are honoured.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, 'src/os/native');
const sources = readdirSync(folder).filter((name) => name.endsWith('.c'));
const { include_dir: headers } = createRequire(import.meta.url)('node-api-headers');
const [compiler, ...compilerArgs] = (process.env.CC || 'cc').split(' ');
const flags = ['-O2', '-Wall', '-shared', '-fPIC', '-fvisibility=hidden', ...(process.env.CFLAGS?.match(/\S+/g) ?? [])];

mkdirSync(join(root, 'dist'), { recursive: true });
rmSync(join(root, 'dist/syscalls.node'), { force: true });
const args = [...compilerArgs, ...flags, '-I', headers, '-o', join(root, 'dist/syscalls.node'), ...sources];
const { status, error } = spawnSync(compiler, args, { cwd: folder, stdio: 'inherit' });
if (status !== 0) {
  console.error(`munger: the system-call addon needs a C compiler; ${compiler} ${error ? 'did not start' : 'failed'}.`);
  process.exit(1);
}
