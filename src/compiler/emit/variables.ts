/** Reading, assigning and creating variables, wherever they turn out to live. */
import type { Mark } from '../../runtime/code-map';
import { PARAMETER_TYPES } from '../../runtime/parameter-types';
import { Holds, valueIn } from '../../runtime/traits';
import { isModern } from '../../syntax/place';
import type { Sym } from '../../values/values';
import { modernValue } from '../code/intrinsic';
import { markOf, type Where } from '../tree/node';
import { bindingOf, extensionOf } from '../tree/queries';
import { chainOf, findVariable, localNames, type Scope, type Variable } from '../tree/scope';
import { checkedArgument } from './checks';
import { asValue, type Emitter, into, type Writers } from './emitter';
import type { Fragment } from './lines';

/** Somewhere that a name may be bound. The last candidate has no condition. */
interface Candidate {
  readonly condition?: string;
  readonly read: string;
  write(value: string): string;
}

export function slot(out: Emitter, { scope, js }: Variable): string {
  return out.isFramed(scope) ? `${out.frame(scope)}.${js}` : js;
}

/** A variable that is a JavaScript local. */
export function local(out: Emitter, variable: Variable): Fragment {
  const { js, assigned } = variable;
  const holds = out.holdsSpans ? variable.holds : Holds.Value;
  return { js, holds, simple: assigned ? 'variable' : 'fixed', type: assigned ? undefined : out.types.get(variable) };
}

/** The JavaScript local that a name is sure to mean, if there is one. */
function localFor(out: Emitter, symbol: Sym, at: Where): Fragment | undefined {
  const binding = bindingOf(symbol, at);
  if (binding && 'scope' in binding) return out.isFramed(binding.scope) ? undefined : local(out, binding);
  const cached = binding && out.cachedCells.get(binding);
  return cached && { ...cached.held, simple: 'variable' };
}

function candidates(out: Emitter, symbol: Sym, at: Where): Candidate[] {
  const found: Candidate[] = [];
  for (const scope of chainOf(at.scope)) {
    const variable = scope.variables.get(symbol);
    if (variable) {
      const js = slot(out, variable);
      found.push({
        condition: variable.optional ? `${js} !== undefined` : undefined,
        read: js,
        write: (value) => `${js} = ${value}`,
      });
      if (!variable.optional) return found;
    } else if (scope.extensible) {
      const [extra, key] = [`${out.frame(scope)}.extra`, out.literal(symbol).js];
      const condition = `${extra}?.get(${key}) !== undefined`;
      found.push({ condition, read: `${extra}.get(${key})`, write: (value) => `${extra}.set(${key}, ${value})` });
    }
  }
  const cell = out.cell(at.globals.cell(symbol));
  return [...found, { read: `${cell}.get()`, write: (value) => `${cell}.set(${value})` }];
}

function choose(choices: readonly Candidate[], action: (candidate: Candidate) => string): string {
  return choices
    .map((choice) => (choice.condition ? `${choice.condition} ? ${action(choice)} : ` : action(choice)))
    .join('');
}

/** The name of a built-in may be a variable's too, so only its value shows whether the modern form is meant. */
function storedValue(out: Emitter, symbol: Sym, at: Where): string {
  const js = choose(candidates(out, symbol, at), ({ read }) => read);
  const original = isModern(at) && !findVariable(at.scope, symbol) ? at.vm.library.cell(symbol).value : undefined;
  const modern = original === undefined ? undefined : modernValue(original);
  if (modern === original) return js;
  return `((r = ${js}) === ${out.constant(original, symbol.name)} ? ${out.constant(modern, symbol.name)} : r)`;
}

/** A variable from `extend` may hold a span. The places behind it have only values. */
function readStored(out: Emitter, symbol: Sym, at: Where): Fragment {
  const stored = { js: storedValue(out, symbol, at), mark: markWithLocals(at) };
  const first = bindingOf(symbol, at) ? undefined : extensionOf(symbol, at);
  if (!first || !out.holdsSpans || !first.holds) return stored;
  const held = out.keep(local(out, first));
  out.line(`if (${held.js} === undefined) ${held.js} = ${stored.js};`, stored.mark);
  return held;
}

/** For a line that may find a name unbound. */
function markWithLocals({ place, inlined, scope }: Where): Mark {
  return { place, inlined, locals: () => localNames(scope) };
}

export function frameLiteral(out: Emitter, scope: Scope, values: readonly Fragment[]): string {
  const properties = scope.all.map(
    ({ js }, index) => `, ${js}: ${values[index] ? asValue(values[index]).js : 'undefined'}`,
  );
  return `{ up: ${out.frame(scope.parent)}${properties.join('')} }`;
}

/** Writes a scope's variables and then its body. The first ones get `values`; those that `extend` will bind are undefined. */
export function inScope(out: Emitter, scope: Scope, values: readonly Fragment[], body: () => void): void {
  if (scope.framed) out.line(`const ${out.frame(scope)} = ${frameLiteral(out, scope, values)};`);
  else
    scope.all.forEach((variable, index) => {
      const { js, holds } = variable;
      const value = values[index] ?? { js: 'undefined' };
      const keepsSpan = !!value.holds && !(value.holds & ~holds);
      const [start, end] = keepsSpan ? [`${value.js}_start`, `${value.js}_end`] : [0, 0];
      out.types.set(variable, value.type);
      if (value.js !== js && !out.unusedValues.has(variable))
        out.line(`let ${js} = ${keepsSpan ? value.js : valueIn(value)};`);
      if (holds) out.line(`let ${js}_start = ${start}, ${js}_end = ${end};`);
    });
  out.openScopes.push(scope);
  body();
  out.openScopes.pop();
}

export const variableWriters: Writers<'parameter' | 'read' | 'bound' | 'assign' | 'extend' | 'expect'> = {
  parameter: { expression: (out, { index }) => ({ js: out.parameters[index], simple: 'fixed' }) },
  read: {
    expression(out, { symbol, at }) {
      const binding = bindingOf(symbol, at);
      const unused = binding && 'scope' in binding && out.unusedValues.get(binding);
      if (unused) return out.fragment(unused);
      const held = localFor(out, symbol, at);
      if (!held) return readStored(out, symbol, at);
      if (!('scope' in binding!))
        out.line(`if (${held.js} === undefined) ${out.cell(binding!)}.get();`, markWithLocals(at));
      return held;
    },
  },
  bound: {
    expression(out, { symbol, at }) {
      const conditions = candidates(out, symbol, at).flatMap(({ condition }) => condition ?? []);
      const isLocal = chainOf(at.scope).some(({ variables }) => variables.get(symbol)?.optional === false);
      const cell = isLocal ? undefined : out.cell(at.globals.cell(symbol));
      const last = cell ? `${cell}.value !== undefined` : 'true';
      return { js: [...conditions, last].join(' || '), type: 'bool' };
    },
  },
  assign: {
    expression(out, { symbol, at, parts: [value] }) {
      const held = localFor(out, symbol, at);
      if (held) {
        const fragment = out.fragment(value);
        out.deliver(fragment, into(held));
        return { ...held, type: asValue(fragment).type };
      }
      const operand = out.value(value);
      out.line(`${choose(candidates(out, symbol, at), (choice) => choice.write(operand.js))};`);
      return operand;
    },
  },
  extend: {
    expression(out, { variable, parts: [value] }) {
      if (out.holdsSpans && variable.holds) {
        out.deliver(out.fragment(value), into(local(out, variable)));
        return local(out, variable);
      }
      const operand = out.value(value, false);
      out.line(`${slot(out, variable)} = ${operand.js};`);
      return operand;
    },
  },
  expect: {
    statement(out, { variable, type, position, name, at }) {
      const js = slot(out, variable);
      const holds = out.holdsSpans ? variable.holds : Holds.Value;
      const check = (): void => {
        if (holds) out.line(`${js} = ${valueIn({ js, holds })};`);
        out.line(`${js} = ${checkedArgument(type, position, { js })};`, markOf(at, name));
      };
      if (type === 'any') return;
      out.types.delete(variable);
      const accepted = holds & (PARAMETER_TYPES[type].accepts ?? 0);
      if (accepted) out.block(`if (${js} !== ${accepted === Holds.Span})`, check);
      else check();
    },
  },
};
