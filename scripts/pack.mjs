// Readies dist/ for `npm pack`: binaries for both processors, and a command that chooses between them.
// Without a cross compiler, the package fits only this processor, and `npm publish` refuses it.
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Each with its compiler, and the Debian packages of that. */
const CROSS_COMPILERS = {
  x64: ['x86_64-linux-gnu-gcc', 'gcc-x86-64-linux-gnu libc6-dev-amd64-cross'],
  arm64: ['aarch64-linux-gnu-gcc', 'gcc-aarch64-linux-gnu libc6-dev-arm64-cross'],
};
/** The minor version that Node 20 needs. */
const OLDEST_GLIBC = 28;

function complain(message) {
  console.error(`munger: ${message}`);
  if (process.env.npm_command === 'publish') process.exit(1);
}

for (const [arch, [compiler, packages]] of Object.entries(CROSS_COMPILERS)) {
  const binaries = [`dist/syscalls-${arch}.node`, `dist/munger-${arch}`];
  if (arch !== process.arch && spawnSync(compiler, ['--version']).status !== 0) {
    for (const path of binaries) rmSync(path, { force: true });
    complain(
      `this package will have no binaries for ${arch}. That needs ${compiler}; on Debian: apt-get install ${packages}`,
    );
    continue;
  }
  const env = { ...process.env, TARGET_ARCH: arch, ...(arch !== process.arch && { CC: compiler }) };
  execFileSync(process.execPath, ['scripts/build-native.mjs', 'addon', 'launcher'], { env, stdio: 'inherit' });
  for (const path of binaries) {
    const newer = [...readFileSync(path, 'latin1').matchAll(/\0GLIBC_2\.(\d+)/g)].find(
      ([, minor]) => minor > OLDEST_GLIBC,
    );
    if (newer) complain(`${path} needs glibc 2.${newer[1]}, which is newer than Node's; see src/os/native/old-glibc.h`);
  }
}

rmSync('dist/munger');
copyFileSync('src/cli/choose-launcher.sh', 'dist/munger');
