/** Munger inside another program. */
import { createInterpreter } from './builtins';
import { Input } from './io/input';
import { Output } from './io/output';
import { diagnose } from './runtime/diagnosis';
import { show } from './syntax/printer';

/** Runs a program on some input, all as bytes. */
export function runText(
  text: string,
  input = '',
  argv: string[] = [],
): { value?: string; error?: string; stdout: string; stderr: string } {
  const exit = (status: number): never => {
    throw new Error(`exit ${status}`);
  };
  const vm = createInterpreter({ ownsProcess: false, argv: ['munger', ...argv], exit });
  vm.optimizes = process.env.MUNGER_OPTIMIZE !== '0';
  const captured = { stdout: '', stderr: '' };
  vm.streams.stdin = Input.ofText(input, 'stdin');
  for (const name of ['stdout', 'stderr'] as const) {
    vm.streams[name] = new Output(-1, name);
    vm.streams[name].sink = (part) => (captured[name] += part);
  }
  try {
    const value = show(vm.run({ name: 'text', text }));
    vm.finish();
    return { value, ...captured };
  } catch (thrown) {
    vm.finish();
    return { error: diagnose(vm, thrown).message, ...captured };
  }
}
