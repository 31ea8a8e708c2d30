/** Calls of closures, and of whatever a head turns out to be at run time. */
import { Cell } from '../runtime/globals';
import { intern, type Macro, Pair, Procedure, Sym, type Value } from '../values/values';
import { analyze, analyzeEach } from './analyze';
import { type Context, markOf } from './context';
import type { Emitter } from './emitter';
import { allowExits, emitExits } from './exits';
import { constant, type Destination, type Fragment, type Node, variableDestination } from './node';
import { noteIndexing } from './optimizations/partial-results';
import { chainOf, findVariable, ownScope } from './scope';
import { Site } from './site';
import { frameLiteral, needFrames } from './variables';

/** JavaScript limits how many arguments a call can spell out. */
const MOST_SPELT_OUT = 1000;
const EXITS: readonly Value[] = [intern('return'), intern('tailcall')];

export function invoke(callee: string, args: readonly Fragment[], context: Context): Fragment {
  const list = args.map(({ js }) => js).join(', ');
  const rest = args.length === 0 ? '' : args.length > MOST_SPELT_OUT ? `, ...[${list}]` : `, ${list}`;
  // JavaScript would read a dot after digits as a decimal point.
  const receiver = /^\d/.test(callee) ? `(${callee})` : callee;
  return { js: `${receiver}.code.run(${callee}${rest})`, mark: markOf(context) };
}

/** A call of a known closure, or of a global that is relied on to hold a function. */
export function directCall(callee: Procedure | Cell, form: Pair, context: Context): Node {
  const args = analyzeEach(form.cdr, context);
  noteIndexing(form, args, context);
  context.unit.unknownCalls++;
  return {
    expression(out) {
      const js =
        callee instanceof Cell
          ? out.keep({ js: `${out.cell(callee)}.callee` }).js
          : out.constant(callee, callee.code.name);
      return invoke(js, out.operands(args), context);
    },
  };
}

/** Readies a spot for any code at all to be compiled there later. */
export function openSite(context: Context): Site {
  needFrames(context);
  const scope = ownScope(context.scope);
  if (scope) scope.extensible = true;
  allowExits(context);
  context.unit.unknownCalls++;
  return Site.at(context, { returns: !!context.fn, tailCalls: !!context.body });
}

function mentionsExit(form: Value): boolean {
  for (; form instanceof Pair; form = form.cdr) if (mentionsExit(form.car)) return true;
  return EXITS.includes(form);
}

/** Whether a head is likely enough to be a macro or special form that its scopes should have frames. */
function mayBeSyntax(form: Pair, head: Node, context: Context): boolean {
  const { unit, scope } = context;
  if (head.yields) return head.yields === 'syntax';
  if (unit.lambda?.expectsMacros || mentionsExit(form.cdr)) return true;
  // A top-level form gets no second chance, as a function does, so there a computed head is enough.
  if (!(form.car instanceof Sym)) return !unit.lambda;
  if (findVariable(scope, form.car)) return false;
  const rebound = unit.rebound.get(form.car);
  return rebound ? rebound === 'other' : !(unit.globals.cell(form.car).value instanceof Procedure);
}

/**
 * The cold path of a call. Scopes without frames are lent frames, and the locals are copied back afterward, so the
 * mere chance of a macro does not keep any local out of a register.
 */
function emitSyntaxCall(
  out: Emitter,
  site: Site,
  head: string,
  form: Pair,
  context: Context,
  destination: Destination,
): void {
  const lent = chainOf(context.scope).filter((scope) => !out.isFramed(scope));
  for (const scope of lent.toReversed()) out.line(`const ${scope.js} = ${frameLiteral(out, scope, ({ js }) => js)};`);
  const result = out.temporary();
  const js = `${out.constant(site, 'site')}.applySyntax(${head}, ${out.literal(form).js}, ${out.frame(context.scope)})`;
  const run = (): void => out.deliver({ js, mark: markOf(context) }, variableDestination(result));
  const copies = lent.flatMap((scope) => scope.all.map((variable) => `${variable.js} = ${scope.js}.${variable.js};`));
  if (copies.length === 0) run();
  else {
    out.block('try', run);
    out.block('finally', () => out.line(copies.join(' ')));
  }
  if (site.spot.returns || site.spot.tailCalls) emitExits(out, context, result);
  out.deliver({ js: result, simple: 'fixed' }, destination);
}

function lendingSite(context: Context): Site {
  for (const scope of chainOf(context.scope)) for (const variable of scope.all) variable.assigned = true;
  context.unit.unknownCalls++;
  return Site.at(context, { unprepared: context.unit.lambda });
}

/** A call whose head is known only when it runs. */
export function checkedCall(form: Pair, context: Context): Node {
  const head = analyze(form.car, context);
  // The library checks the functions that it is given.
  const trusted = context.unit.isLibrary || head.yields === 'function';
  const site = trusted ? undefined : mayBeSyntax(form, head, context) ? openSite(context) : lendingSite(context);
  const args = analyzeEach(form.cdr, context);
  context.unit.unknownCalls++;
  return {
    statement(out, destination) {
      const callee = out.operand(head, false).js;
      const call = (): void => out.emit({ expression: () => invoke(callee, out.operands(args), context) }, destination);
      if (!site) return call();
      out.branch({ js: `${callee} instanceof Procedure` }, call, () =>
        emitSyntaxCall(out, site, callee, form, context, destination),
      );
    },
  };
}

/** A macro call that is expanded when it is reached. */
export function lateExpansion(macro: Macro, form: Pair, context: Context): Node {
  const site = openSite(context);
  return {
    statement: (out, destination) =>
      emitSyntaxCall(out, site, out.operand(constant(macro)).js, form, context, destination),
  };
}
