/** The built-ins and library names as they are before a program changes any, for the code that the compiler puts in. */
import { intern, type Procedure, type Value } from '../../values/values';
import type { Intrinsic } from '../code/intrinsic';
import type { Node, Where } from '../tree/node';

export function original(name: string, { vm }: Where): Value {
  return vm.library.cell(intern(name)).get();
}

/** Its errors are reported under `name`. */
export function callOriginal(builtin: string, parts: Node[], at: Where, name = builtin): Node<'builtin'> {
  return { kind: 'builtin', at, parts, intrinsic: (original(builtin, at) as Procedure).code as Intrinsic, name };
}
