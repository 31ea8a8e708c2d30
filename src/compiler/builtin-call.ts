/** Calls of built-in functions. The argument checks are written at the call, from the built-in's signature. */
import { type Builtin, type Parameter, parseSignature, type Signature } from '../runtime/declare';
import type { Interpreter } from '../runtime/interpreter';
import { PARAMETER_TYPES, type TypeName } from '../runtime/parameter-types';
import type { Code, Pair } from '../values/values';
import { analyzeEach } from './analyze';
import { openSite } from './calls';
import { type Context, markOf } from './context';
import { Emitter } from './emitter';
import { emitExits } from './exits';
import { noteBuiltin } from './optimizations/cached-globals';
import { INLINE } from './optimizations/inline-builtins';
import { assemble, link } from './link';
import type { Fragment, Node } from './node';
import { noteIndexing, withQuickTruth } from './optimizations/partial-results';
import { withQuotedName } from './quoted-names';
import { GlobalSite, Site } from './site';
import { needFrames } from './variables';

const SATISFIED_BY: Record<string, readonly TypeName[]> = {
  int: ['int', 'fixnum', 'number', 'atom'],
  string: ['string', 'atom'],
};

/** Built-ins that run the program's code although they take no function. */
const RUNS_CODE = new Set(['load', 'require', 'blind_eval_string', 'interact']);

/** An expression for an argument that is checked against a type. `position` is an expression too. */
export function checkedArgument(type: TypeName, position: string | number, { js, type: known }: Fragment): string {
  if (type === 'any' || (known && SATISFIED_BY[known]?.includes(type)) || (type === 'count' && /^\d+$/.test(js)))
    return js;
  const operand = /^\d/.test(js) ? `(${js})` : js;
  return `(${PARAMETER_TYPES[type].test(operand)} ? ${js} : convert(vm, "${type}", ${position}, ${js}))`;
}

/** A built-in function as a value. Its entry point, needed only when it is called as one, is compiled on first use. */
export class Intrinsic implements Code {
  readonly intrinsic = true;
  readonly signature: Signature;
  readonly name: string;
  run: Code['run'] = (self, ...args) => (this.run = this.step = this.compileEntry())(self, ...args);
  step = this.run;

  constructor(
    private readonly vm: Interpreter,
    readonly declaration: Builtin,
  ) {
    this.signature = parseSignature(declaration.signature);
    this.name = this.signature.name;
  }

  private compileEntry(): Code['run'] {
    const { vm, name } = this;
    const { parameters, required, most, rest, sees, result } = this.signature;
    const out = new Emitter(this, false);
    const args = parameters.map(({ type }, index) => {
      const checked = checkedArgument(type, index + 1, { js: `arg${index}` });
      return index < required ? checked : `arg${index} === undefined ? undefined : ${checked}`;
    });
    if (sees) args.unshift(out.constant(vm.state(GlobalSite).here(null), 'here'));
    if (rest)
      args.push(
        `rest.map((arg, index) => ${checkedArgument(rest.type, `index + ${parameters.length + 1}`, { js: 'arg' })})`,
      );
    const js = `${out.constant(this.declaration.body, name)}(${['vm', ...args].join(', ')})`;
    out.deliver({ js, type: result }, { to: 'return' });
    const names = ['self', ...parameters.map((_, index) => `arg${index}`), ...(rest ? ['...rest'] : [])];
    const opening = [
      `return function (${names.join(', ')}) {`,
      `  const count = arguments.length - 1;`,
      `  if (count < ${required} || count > ${most}) wrongCount(${JSON.stringify(name)}, ${required}, ${most}, count);`,
    ];
    const assembly = assemble(out, { opening, closing: [] });
    return link<Code['run']>(vm, assembly, { name, owner: 'public' })(assembly.constants);
  }
}

/** The call of a built-in's body on operands. `before` are arguments that are not the program's. */
function bodyCall(
  out: Emitter,
  { signature, declaration }: Intrinsic,
  operands: readonly Fragment[],
  before: string[],
): Fragment {
  const { name, parameters, rest, result } = signature;
  const check = ({ type }: Parameter, index: number): string => checkedArgument(type, index + 1, operands[index]);
  const args = parameters.map((parameter, index) => (index < operands.length ? check(parameter, index) : 'undefined'));
  if (rest)
    args.push(
      `[${operands
        .slice(parameters.length)
        .map((_, index) => check(rest, parameters.length + index))
        .join(', ')}]`,
    );
  return { js: `${out.constant(declaration.body, name)}(${['vm', ...before, ...args].join(', ')})`, type: result };
}

export function builtinCall(intrinsic: Intrinsic, form: Pair, context: Context): Node {
  const args = analyzeEach(form.cdr, context);
  noteIndexing(form, args, context);
  return withQuickTruth(form, args, builtinCallOn(intrinsic, args, context), context);
}

function builtinCallOn(intrinsic: Intrinsic, args: readonly Node[], context: Context): Node {
  const { name, parameters, rest, sees } = intrinsic.signature;
  const mark = markOf(context, intrinsic.declaration.internal ? context.libraryMacro : name);
  noteBuiltin(name, context);
  if (sees) return withQuotedName(name, args, context) ?? scopedCall(intrinsic, args, context);
  const runsCode = RUNS_CODE.has(name) || [...parameters, rest].some((parameter) => parameter?.type === 'function');
  if (runsCode) context.unit.unknownCalls++;
  const inline = context.unit.vm.optimizes ? INLINE[name] : undefined;
  return {
    quiet: !runsCode && !!inline && args.every((arg) => arg.quiet),
    expression(out) {
      const operands = out.operands(args);
      return { ...(inline?.(operands) ?? bodyCall(out, intrinsic, operands, [])), mark };
    },
  };
}

/** A call of a built-in that sees the lexical scope. */
function scopedCall(intrinsic: Intrinsic, args: readonly Node[], context: Context): Node {
  const evaluates = intrinsic.signature.sees === 'scope';
  const site = evaluates ? openSite(context) : Site.at(context, {});
  needFrames(context);
  context.unit.globalAssignments++;
  context.unit.revealingCalls++;
  return {
    expression(out) {
      const operands = out.operands(args);
      const here = `${out.constant(site, 'site')}.here(${out.frame(context.scope)})`;
      const result = out.keep({ ...bodyCall(out, intrinsic, operands, [here]), mark: markOf(context, intrinsic.name) });
      if (evaluates) emitExits(out, context, result.js);
      return result;
    },
  };
}
