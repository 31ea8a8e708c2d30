/** Hands a unit's JavaScript to V8, and notes which Munger form each of its lines is for. */
import { compileFunction } from 'node:vm';
import type { Mark, Routine } from '../runtime/code-map';
import type { Interpreter } from '../runtime/interpreter';
import { SUPPORT } from './code/support';

export interface Assembly {
  readonly text: string;
  readonly marks: readonly (Mark | undefined)[];
  readonly constants: readonly unknown[];
}

type Factory = (vm: Interpreter, constants: readonly unknown[], ...support: unknown[]) => unknown;

const PARAMETERS = ['vm', 'constants', ...Object.keys(SUPPORT)];
const SUPPORT_VALUES = Object.values(SUPPORT);
const SHAPES_KEPT = 200;

/** For each place that keeps compiling forms, what V8 has made of the recent ones. */
const shapes = new WeakMap<object, Map<string, Factory>>();

function compile(vm: Interpreter, { text, marks }: Assembly, routine: Routine): Factory {
  return compileFunction(vm.profile?.annotate(text, marks, routine) ?? text, PARAMETERS, {
    filename: vm.codeMap.add({ ...routine, marks }),
  }) as Factory;
}

export function link<Result>(vm: Interpreter, assembly: Assembly, routine: Routine): Result {
  return compile(vm, assembly, routine)(vm, assembly.constants, ...SUPPORT_VALUES) as Result;
}

/** As `link`, but forms from one spot that differ only in their constants are given to V8 once. A loop of `eval` takes a third of the time. */
export function linkShape<Result>(vm: Interpreter, assembly: Assembly, routine: Routine, spot: object): Result {
  let known = shapes.get(spot);
  if (!known || known.size >= SHAPES_KEPT) shapes.set(spot, (known = new Map()));
  const key = `${assembly.marks.map((mark) => (mark ? `${mark.place?.offset}${mark.builtin}${mark.fate}` : '')).join()}${assembly.text}`;
  let factory = known.get(key);
  if (!factory) known.set(key, (factory = compile(vm, assembly, routine)));
  return factory(vm, assembly.constants, ...SUPPORT_VALUES) as Result;
}
