// The programs that some tests use beyond what the README asks for. Without one, those tests are skipped.
// Run as a script, this prints the Debian packages of those that are missing.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A command or file, and the package that has it. */
const PACKAGE_OF = {
  awk: 'gawk',
  busybox: 'busybox',
  curl: 'curl',
  gawk: 'gawk',
  getfacl: 'acl',
  getfattr: 'attr',
  jq: 'jq',
  mandoc: 'mandoc',
  mlr: 'miller',
  nginx: 'nginx-light',
  nvim: 'neovim',
  openssl: 'openssl',
  parallel: 'parallel',
  perl: 'perl',
  ss: 'iproute2',
  tmux: 'tmux',
  vim: 'vim',
  zsh: 'zsh',
  ...(process.arch === 'x64' && {
    'aarch64-linux-gnu-gcc': 'gcc-aarch64-linux-gnu',
    '/usr/aarch64-linux-gnu/include/stdio.h': 'libc6-dev-arm64-cross',
    'qemu-aarch64': 'qemu-user',
  }),
};

const isInstalled = (tool) =>
  tool.startsWith('/')
    ? existsSync(tool)
    : process.env.PATH.split(':').some((folder) => existsSync(`${folder}/${tool}`));
const missing = Object.keys(PACKAGE_OF).filter((tool) => !isInstalled(tool));
const packages = [...new Set(missing.map((tool) => PACKAGE_OF[tool]))].join(' ');

export function lacks(...tools) {
  const unlisted = tools.find((tool) => !(tool in PACKAGE_OF));
  if (unlisted) throw new Error(`add ${unlisted} to test/tools.mjs`);
  return tools.some((tool) => missing.includes(tool));
}

export const lacksToolIn = (script) => script.split(/[^\w.-]+/).some((word) => missing.includes(word));

/** Vitest calls these before and after the whole run. */
export function setup() {
  if (missing.length > 0 && process.env.MUNGER_TEST_ALL)
    throw new Error(`tests would be skipped for want of ${missing}`);
}

export function teardown() {
  if (missing.length === 0) return;
  console.log(`Skipped the tests that need ${missing.join(', ')}. On Debian: apt-get install ${packages}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(packages);
