/** How many cores the process can keep busy. */
import { readFileSync } from 'node:fs';
import { processCalls } from './process';

const GROUPS = '/sys/fs/cgroup';

function textOf(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

/** The path and each one above it. A container may see its own group at the top, under the name that the host has for it. */
function withAncestors(path: string): string[] {
  const names = path.split('/').filter(Boolean);
  return Array.from({ length: names.length + 1 }, (_, count) => names.slice(0, count).join('/'));
}

/** In cores: the least quota of its control group and those above, in version 1 or 2. */
export function cpuQuota(memberships = textOf('/proc/self/cgroup'), root = GROUPS): number {
  const limits = [...memberships.matchAll(/^\d+:(|(?:.*,)?cpu(?:,.*?)?):(\/.*)$/gm)].flatMap(([, controllers, path]) =>
    withAncestors(path).map((group) => {
      if (controllers === '') return textOf(`${root}/${group}/cpu.max`).split(' ');
      return ['quota', 'period'].map((name) => textOf(`${root}/${controllers}/${group}/cpu.cfs_${name}_us`));
    }),
  );
  return Math.min(...limits.map(([quota, period]) => Number(quota) / Number(period)).filter((cores) => cores > 0));
}

export function usableCores(): number {
  const allowed = processCalls().allowed_cores();
  return allowed > 1 ? Math.max(1, Math.floor(Math.min(allowed, cpuQuota()))) : 1;
}
