/** The checks of a built-in's arguments and result, which are written at the call from its declaration. */
import { PARAMETER_TYPES, type TypeName } from '../../runtime/parameter-types';
import type { Operand } from '../../runtime/traits';
import type { Intrinsic } from '../code/intrinsic';
import { type Lines, receiver } from './lines';

function isSureToBe(type: TypeName, { type: known, constant }: Operand): boolean {
  if (type === 'count') return typeof constant === 'number' && constant >= 0;
  return (
    type === 'any' ||
    type === 'comparable' ||
    (known !== undefined && known !== 'bool' && !!PARAMETER_TYPES[type].includes?.includes(known))
  );
}

/** Wraps the call of a built-in that reports a failure by its value. */
export function heeded(out: Lines, intrinsic: Intrinsic, args: readonly string[], call: string): string {
  return `heed(vm, ${out.constant(intrinsic, 'intrinsic')}, [${args.join(', ')}], ${call})`;
}

/** An expression for an argument that is checked against a type. `position` is an expression too. */
export function checkedArgument(type: TypeName, position: string | number, operand: Operand, isModern = false): string {
  const { js } = operand;
  if (isSureToBe(type, operand)) return js;
  const converted = `convert(vm, "${type}", ${position}, ${js}${isModern ? ', true' : ''})`;
  return `(${PARAMETER_TYPES[type].test(receiver(operand))} ? ${js} : ${converted})`;
}
