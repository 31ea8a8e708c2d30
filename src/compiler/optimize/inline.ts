/**
 * In a loop that reads lines, writes small functions and callbacks in place of their calls. A call would turn every
 * span among its arguments into a string.
 */
import type { Cell } from '../../runtime/globals';
import { Effect } from '../../runtime/traits';
import { isModern } from '../../syntax/place';
import { isPlainFunction, Pair, type Procedure, type Value } from '../../values/values';
import { modernValue } from '../code/intrinsic';
import type { Lambda } from '../code/lambda';
import { type Context, inLibrary, newContext } from '../resolve/context';
import { reliableCell, relyOn } from '../resolve/heads';
import { callOriginal, original } from '../resolve/originals';
import { builtinsNamedIn, intrinsicOf, lambdaOf } from '../resolve/reach';
import { resolveFunction } from '../resolve/resolve';
import { Exit } from '../tree/exit';
import { constant, type Inlining, markOf, type Node } from '../tree/node';
import { eachNode, effectsIn, isLoop, readsLine, someNode } from '../tree/queries';
import { findVariable, type Variable } from '../tree/scope';
import type { Unit } from '../tree/unit';

/** In pairs of source, for one unit. V8 does not optimise a function that is much larger. */
const BUDGET = 1200;
const DEEPEST = 12;

/** A function that is known when the code is compiled. */
interface Callee {
  readonly lambda: Lambda | undefined;
  /** Unset for a closure that this unit makes. */
  readonly procedure?: Procedure;
  /** The global that it is taken from. */
  readonly cell?: Cell;
  /** The variables that it is passed through, of those that a program could assign. */
  readonly through: readonly Variable[];
}

function sizeOf(form: Value): number {
  let size = 0;
  for (; form instanceof Pair; form = form.cdr) size += 1 + sizeOf(form.car);
  return size;
}

export class Inliner {
  private readonly known = new Map<Variable, Callee>();
  private readonly inlined: Callee[] = [];
  private budget = BUDGET;

  constructor(private readonly unit: Unit) {}

  visit(node: Node, inLineLoop = false): Node {
    inLineLoop ||= isLoop(node) && someNode(node, (each) => readsLine(each) || this.callsLineReader(each));
    if (node.kind === 'expect' && node.type === 'function' && this.known.has(node.variable))
      return constant(1, node.at);
    const { parts } = node;
    parts.forEach((part, index) => {
      if (node.kind === 'scope' && index === parts.length - 1) this.noteFunctions(node);
      parts[index] = this.visit(part, inLineLoop);
    });
    if (node.kind === 'builtin' && inLineLoop) return this.inlineFromLibrary(node) ?? node;
    return (node.kind === 'call' && inLineLoop && this.inline(node)) || node;
  }

  /** To be called when it is known which scopes other code can see. It starts the unit again if a guess was wrong. */
  confirm(): void {
    const { unit } = this;
    for (const { lambda, through } of this.inlined)
      if (through.some(({ assigned, scope }) => assigned || scope.framed)) unit.giveUpInlining(lambda!);
    for (const [symbol, lambda] of unit.reboundInline) if (unit.reliedOn.has(symbol)) unit.giveUpInlining(lambda);
  }

  private callsLineReader(node: Node): boolean {
    const lambda = node.kind === 'callee' ? lambdaOf(node.cell.value) : undefined;
    return !!lambda && builtinsNamedIn(lambda, 0).some(({ declaration }) => declaration.lines);
  }

  private noteFunctions({ scope, exit, parts }: Node<'scope'>): void {
    if (exit?.reentered) return;
    parts.slice(0, -1).forEach((value, index) => {
      const variable = scope.all[index];
      const callee = variable.assigned ? undefined : this.calleeOf(value);
      if (!callee) return;
      this.known.set(variable, variable.isFunction ? callee : { ...callee, through: [...callee.through, variable] });
    });
  }

  private calleeOf(node: Node): Callee | undefined {
    const of = (value: Value | undefined, cell?: Cell): Callee | undefined =>
      isPlainFunction(value) ? { lambda: lambdaOf(value), procedure: value, cell, through: [] } : undefined;
    if (node.kind === 'closure') return node.isMacro ? undefined : { lambda: node.lambda, through: [] };
    if (node.kind === 'constant') return of(node.value);
    if (node.kind === 'callee') return of(node.cell.value, node.cell);
    if (node.kind !== 'read') return undefined;
    const variable = findVariable(node.at.scope, node.symbol);
    if (variable) return this.known.get(variable);
    const cell = reliableCell(node.symbol, node.at as Context);
    const isModernBuiltin =
      cell?.value && isModern(node.at) && cell.value === node.at.vm.library.cell(cell.symbol).value;
    return of(isModernBuiltin ? modernValue(cell.value!) : cell?.value, inLibrary(node.at) ? undefined : cell);
  }

  private inline(call: Node<'call'>): Node | undefined {
    const [head, ...args] = call.parts;
    const callee = this.calleeOf(head);
    if (!callee || !call.form) return undefined;
    const maySpoil = !!callee.cell || (!!callee.lambda && !inLibrary(callee.lambda.around));
    // A guard comes before the arguments, so it would miss what they rebind.
    if (maySpoil && args.some((arg) => effectsIn(arg) & Effect.RunsCode)) return undefined;
    const node = callee.lambda ? this.inlineLambda(callee, args, call) : this.callBuiltin(callee, args, call);
    if (!node) return undefined;
    if (callee.cell) relyOn(callee.cell, call.at as Context);
    const { form, at } = call.origin ?? call;
    node.origin = maySpoil ? { form: form!, at, assumptions: [], assumesAll: true } : call.origin;
    return node;
  }

  private inlineFromLibrary(call: Node<'builtin'>): Node | undefined {
    const { intrinsic, parts, at, origin } = call;
    const { inLibrary: nameFor, isModern } = intrinsic.declaration;
    const given = nameFor && parts[1].kind !== 'constant' && this.calleeOf(parts[1]);
    if (!given || given.lambda?.parameters.variadic) return undefined;
    const count = given.lambda
      ? given.lambda.parameters.names.length
      : intrinsicOf(given.procedure)?.signature.required;
    const constants = parts.map((part) => (part.kind === 'constant' ? part.value : undefined));
    const name = nameFor(count ?? 0, constants, isModern);
    if (name === undefined || given.lambda?.parameters.optional) return undefined;
    const procedure = original(name, at) as Procedure;
    const as = { name: intrinsic.name, owner: 'public', isModern } as const;
    const node = this.inlineLambda({ lambda: lambdaOf(procedure), procedure, through: [] }, parts, call, as);
    return node && Object.assign(node, { origin });
  }

  private callBuiltin({ procedure, through }: Callee, parts: Node[], { at }: Node): Node | undefined {
    const intrinsic = intrinsicOf(procedure);
    if (!intrinsic || through.length > 0) return undefined;
    const { name, required, most } = intrinsic.signature;
    return parts.length < required || parts.length > most ? undefined : { kind: 'builtin', at, parts, intrinsic, name };
  }

  private inlineLambda(
    callee: Callee,
    args: Node[],
    { at }: Node,
    as?: Pick<Lambda, 'name' | 'owner'> & { isModern?: boolean },
  ): Node | undefined {
    const lambda = callee.lambda!;
    const { parameters, forms, around } = lambda;
    const { name, owner } = as ?? lambda;
    const { names, variadic } = parameters;
    const required = names.length - Number(variadic);
    if (args.length < required || (args.length > required && !variadic)) return undefined;
    // A closure from elsewhere has its variables in frames that this code has no names for.
    if ((callee.procedure && around.scope) || this.unit.notInlined.has(lambda.form.cdr)) return undefined;
    const size = sizeOf(forms);
    if (size > this.budget || isRecursive(lambda, at.inlined)) return undefined;
    this.budget -= size;
    this.inlined.push(callee);

    const context: Context = { ...newContext(around, this.unit), inlined: { name, owner, lambda, call: markOf(at) } };
    const rest = variadic ? [callOriginal('list', args.slice(required), context)] : [];
    const exit = new Exit('inlined', undefined, required, variadic);
    const node = resolveFunction(parameters, forms, [...args.slice(0, required), ...rest], exit, context);
    const last = node.parts.length - 1;
    if (as?.isModern)
      eachNode(
        node.parts[last],
        (each) => each.kind === 'builtin' && (each.intrinsic = each.intrinsic.varied({ isModern: true })),
      );
    this.noteFunctions(node as Node<'scope'>);
    node.parts[last] = this.visit(node.parts[last], true);
    return node;
  }
}

/** A library function may come again in its own callback, as `foreach` does in nested loops. */
function isRecursive(lambda: Lambda, innermost: Inlining | undefined): boolean {
  const chain: Lambda[] = [];
  for (let each = innermost; each; each = each.call.inlined as Inlining | undefined) chain.push(each.lambda);
  return chain.length >= DEEPEST || (inLibrary(lambda.around) ? chain[0] === lambda : chain.includes(lambda));
}
