/** Reads, evaluates and prints the forms that arrive on stdin. */
import type { Interpreter } from '../runtime/interpreter';
import { report } from '../runtime/report';
import { show } from '../syntax/printer';
import { StreamReader } from '../syntax/stream-reader';

export function runSession(vm: Interpreter): void {
  const { streams } = vm;
  const reader = new StreamReader(streams.stdin);
  for (;;) {
    try {
      const form = reader.read();
      if (form === undefined) return;
      vm.place = reader.place;
      const result = vm.language.evaluate(form, vm.place);
      streams.resumeAll();
      if (vm.printsResults) streams.stdout.write(`${show(result)}\n`);
      streams.flush();
    } catch (thrown) {
      report(vm, thrown);
      if (vm.fatal) vm.exit(1);
    }
  }
}
