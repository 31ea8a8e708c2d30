/** Reading, assigning and creating variables, wherever they turn out to live. */
import type { Mark } from '../runtime/code-map';
import type { Cell } from '../runtime/globals';
import { Macro, Special, type Sym } from '../values/values';
import { type Context, markWithLocals } from './context';
import type { Emitter } from './emitter';
import type { Fragment, Node } from './node';
import { chainOf, findVariable, type Scope, type Variable } from './scope';

/** Somewhere that a name may be bound. The last candidate has no condition. */
interface Candidate {
  readonly condition?: string;
  readonly read: Fragment;
  write(value: string): string;
}

export function slot(out: Emitter, scope: Scope, variable: Variable): string {
  return out.isFramed(scope) ? `${out.frame(scope)}.${variable.js}` : variable.js;
}

function localCandidate(out: Emitter, scope: Scope, variable: Variable): Candidate {
  const js = slot(out, scope, variable);
  const simple = variable.assigned ? 'variable' : 'fixed';
  return {
    condition: variable.optional ? `${js} !== undefined` : undefined,
    read: out.isFramed(scope) ? { js } : { js, simple, type: variable.assigned ? undefined : variable.type },
    write: (value) => `${js} = ${value}`,
  };
}

function extraCandidate(out: Emitter, scope: Scope, symbol: Sym): Candidate {
  const extra = `${out.frame(scope)}.extra`;
  const key = out.literal(symbol).js;
  return {
    condition: `${extra}?.get(${key}) !== undefined`,
    read: { js: `${extra}.get(${key})` },
    write: (value) => `${extra}.set(${key}, ${value})`,
  };
}

function globalCandidate(out: Emitter, cell: Cell, mark: Mark): Candidate {
  const js = out.cell(cell);
  const cached = out.cachedCells.get(cell);
  if (cached)
    return {
      read: { js: `${cached} === undefined ? ${js}.get() : ${cached}`, mark },
      write: (value) => `${cached} = ${value}`,
    };
  return { read: { js: `${js}.get()`, mark }, write: (value) => `${js}.set(${value})` };
}

function candidates(out: Emitter, context: Context, symbol: Sym): Candidate[] {
  const found: Candidate[] = [];
  for (const scope of chainOf(context.scope)) {
    const variable = scope.variables.get(symbol);
    if (variable) found.push(localCandidate(out, scope, variable));
    else if (scope.extensible) found.push(extraCandidate(out, scope, symbol));
    if (variable && !variable.optional) return found;
  }
  return [...found, globalCandidate(out, context.unit.globals.cell(symbol), markWithLocals(context))];
}

function choose(choices: readonly Candidate[], action: (candidate: Candidate) => string): string {
  return choices
    .map((choice) => (choice.condition ? `${choice.condition} ? ${action(choice)} : ` : action(choice)))
    .join('');
}

/** Those that the name may mean. An `extend` that has not run yet lets it through to the variables further out. */
function variablesFor(symbol: Sym, context: Context): Variable[] {
  const all = chainOf(context.scope).flatMap((scope) => scope.variables.get(symbol) ?? []);
  return all.slice(0, all.findIndex(({ optional }) => !optional) + 1 || all.length);
}

export function reference(symbol: Sym, context: Context): Node {
  const variable = findVariable(context.scope, symbol);
  const value = variable ? undefined : context.unit.globals.cell(symbol).value;
  context.unit.observer?.reference(symbol, context);
  const syntax = variable?.holdsSyntax || value instanceof Macro || value instanceof Special;
  for (const reached of variablesFor(symbol, context)) reached.uses++;
  if (!variable || variable.optional) context.unit.globalUses.push({ symbol, assigns: false });
  return {
    quiet: true,
    demand: variable?.demand,
    yields: syntax ? 'syntax' : undefined,
    expression(out) {
      const choices = candidates(out, context, symbol);
      return choices.length === 1
        ? choices[0].read
        : { js: choose(choices, ({ read }) => read.js), mark: markWithLocals(context) };
    },
  };
}

export function assignment(symbol: Sym, value: Node, context: Context): Node {
  const variable = findVariable(context.scope, symbol);
  if (value.lambda) value.lambda.name = symbol.name;
  if (variable) {
    variable.holdsSyntax ||= value.yields === 'syntax';
  } else {
    context.unit.globalAssignments++;
    context.unit.observer?.definition(symbol, value);
    context.unit.noteRebinding(symbol, value);
  }
  for (const reached of variablesFor(symbol, context)) reached.assigned = true;
  if (!variable || variable.optional) context.unit.globalUses.push({ symbol, assigns: true });
  return {
    expression(out) {
      const choices = candidates(out, context, symbol);
      if (choices.length === 1 && choices[0].read.simple) {
        const fragment = out.fragment(value);
        out.deliver(fragment, { to: 'variable', name: choices[0].read.js });
        return { ...choices[0].read, type: fragment.type === 'bool' ? 'int' : fragment.type };
      }
      const operand = out.operand(value);
      out.line(`${choose(choices, (choice) => choice.write(operand.js))};`);
      return operand;
    },
  };
}

export function boundTest(symbol: Sym, context: Context): Node {
  return {
    quiet: true,
    expression(out) {
      const cell = out.cell(context.unit.globals.cell(symbol));
      const tests = candidates(out, context, symbol).map(
        ({ condition, read }) => condition ?? (read.mark ? `${cell}.value !== undefined` : 'true'),
      );
      return { js: tests.join(' || '), type: 'bool' };
    },
  };
}

/** Gives frames to the unit's scopes around this spot, for code that is compiled later. */
export function needFrames({ scope, unit }: Context): void {
  for (const each of chainOf(scope)) if (each.owner === unit) each.framed = true;
}

export function frameLiteral(
  out: Emitter,
  scope: Scope,
  valueOf: (variable: Variable, index: number) => string,
): string {
  const properties = scope.all.map((variable, index) => `, ${variable.js}: ${valueOf(variable, index)}`);
  return `{ up: ${out.frame(scope.parent)}${properties.join('')} }`;
}

/** Creates a scope's variables. The first ones get `values`; those that `extend` will bind are undefined. */
export function openScope(out: Emitter, scope: Scope, values: readonly Fragment[]): void {
  const valueOf = (_: Variable, index: number): string => values[index]?.js ?? 'undefined';
  if (scope.framed) return out.line(`const ${scope.js} = ${frameLiteral(out, scope, valueOf)};`);
  scope.all.forEach((variable, index) => {
    variable.type = values[index]?.type;
    if (values[index]?.js !== variable.js) out.line(`let ${variable.js} = ${valueOf(variable, index)};`);
  });
}
