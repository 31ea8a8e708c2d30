/** The built-ins and library names as they are before a program changes any, for the code that the compiler puts in. */
import { isModern } from '../../syntax/place';
import { intern, type Procedure, type Value } from '../../values/values';
import type { Intrinsic } from '../code/intrinsic';
import type { Node, Where } from '../tree/node';

export function original(name: string, { vm }: Where): Value {
  return vm.library.cell(intern(name)).get();
}

/** As `callOriginal`, but in modern code it calls the modern form. */
export function callByRules(builtin: string, parts: Node[], at: Where, name = builtin): Node<'builtin'> {
  const call = callOriginal(builtin, parts, at, name);
  return isModern(at) ? { ...call, intrinsic: call.intrinsic.modern.code as Intrinsic } : call;
}

/** Its errors are reported under `name`. */
export function callOriginal(builtin: string, parts: Node[], at: Where, name = builtin): Node<'builtin'> {
  return { kind: 'builtin', at, parts, intrinsic: (original(builtin, at) as Procedure).code as Intrinsic, name };
}
