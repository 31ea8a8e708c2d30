/** How values print under modern rules. */
import { Fault } from '../../os/fault';
import { display, show } from '../../syntax/printer';
import { joinTwo } from '../../text/joined-ends';
import { Stack } from '../../values/stack';
import { Table } from '../../values/table';
import { intern, type Opaque, Procedure, type Value } from '../../values/values';
import type { Interpreter } from '../interpreter';
import { advice } from '../notes';

const json = (): typeof import('../../formats/json/encode') => require('../../formats/json/encode');

/** How one set of rules shows a value that is printed. */
export type Display = (vm: Interpreter, value: Value) => string;

/** Undefined for any value but a table or a stack. */
export function containerAsJson(vm: Interpreter, value: Value): string | undefined {
  if (!(value instanceof Table || value instanceof Stack)) return undefined;
  return json().encodeJson(value, json().styleForOutput(vm.inputEncoding));
}

/** A name such as `nf` or `prev` was meant as a call or as a variable, and never to be shown as the function that it is. */
function spell(vm: Interpreter, value: Opaque): string | undefined {
  if (!(value instanceof Procedure && value.code.intrinsic)) return containerAsJson(vm, value);
  const { name } = value.code;
  throw new Fault(
    vm.loopNames?.assigned.has(intern(name))
      ? advice().unsetMessage(name, 'is still the built-in function')
      : `${name} is a function, which has no text; to call it, write ${vm.language.usageOf(name)}`,
  );
}

export const displayByManual: Display = (_, value) => display(value);

export const displayModern: Display = (vm, value) =>
  typeof value === 'object' ? show(value, (opaque) => spell(vm, opaque)) : display(value);

export function displayAll(vm: Interpreter, values: readonly Value[], show: Display): string {
  let text = '';
  for (let index = 0; index < values.length; index++) text = joinTwo(text, show(vm, values[index]));
  return text;
}
