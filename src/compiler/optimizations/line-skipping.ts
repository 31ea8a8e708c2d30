/**
 * Many filters do nothing with a line unless a pattern matches it. Such a loop need not see the lines that lack the
 * pattern's landmark, so the input skips them without cutting them out. This file recognises that kind of body.
 */
import type { Interpreter } from '../../runtime/interpreter';
import { cachedPattern } from '../../text/regex/cache';
import { Fault } from '../../os/fault';
import type { Pattern } from '../../text/regex/pattern';
import { isList, toArray } from '../../values/lists';
import { Regex } from '../../values/regex';
import { type List, Pair, type Procedure, Sym, type Value } from '../../values/values';
import { analyzeUnit } from '../analyze';
import type { Context } from '../context';
import { lookUpIn } from '../frames';
import { Lambda } from '../lambda';
import type { Node } from '../node';
import { type Frame, Scope } from '../scope';
import { boundTest, reference } from '../variables';
import { callOf } from './heads';

/** The pattern that a line must match, or the variable that holds it. */
export type Gate = Pattern | Sym;

function constantPattern([source, ignoreCase, literal, utf8, ...extra]: readonly Value[]): Pattern | undefined {
  const flags = [ignoreCase, literal, utf8].every((flag) => flag === undefined || typeof flag === 'number');
  if (typeof source !== 'string' || !flags || extra.length > 0) return undefined;
  try {
    return cachedPattern(source, { ignoreCase: !!ignoreCase, literal: !!literal, utf8: !!utf8 });
  } catch (error) {
    if (error instanceof Fault) return undefined;
    throw error;
  }
}

/** For a test that is false, and has no other effect that lasts, unless a pattern matches the line. */
function gateOfTest(test: Value | undefined, line: Sym, context: Context): Gate | undefined {
  const [name, first, second, ...extra] = callOf(test, ['match', 'matches', '~', 'and', 'setq'], context) ?? [];
  if (name === 'and') return gateOfTest(first, line, context);
  if (name === undefined || extra.length > 0) return undefined;
  if (name === 'setq') {
    // The next line that is not skipped assigns the variable again before anything can read it.
    const gate = first instanceof Sym && first !== line ? gateOfTest(second, line, context) : undefined;
    return gate === first ? undefined : gate;
  }
  const [pattern, subject] = name === '~' ? [second, first] : [first, second];
  const chomp = callOf(subject, ['chomp'], context);
  if ((chomp?.length === 2 ? chomp[1] : subject) !== line || pattern === line) return undefined;
  if (pattern instanceof Sym) return pattern;
  if (typeof pattern === 'string') return name === '~' ? constantPattern([pattern]) : undefined;
  const compiled = callOf(pattern, ['regcomp'], context);
  return compiled && constantPattern(compiled.slice(1));
}

/** The test that must be true for a form to do anything. With `needsEmpty`, the form must otherwise give (). */
function testOf(form: Value | undefined, needsEmpty: boolean, context: Context): Value | undefined {
  const [name, first, ...rest] = callOf(form, ['when', 'and', 'if', 'cond'], context) ?? [];
  if (name === 'if' && rest.length === 2 && rest[1] === null) return first;
  if (needsEmpty || name === undefined || (name === 'if' && rest.length !== 1)) return undefined;
  return name !== 'cond' ? first : rest.length === 0 && first instanceof Pair ? first.car : undefined;
}

/** For a body that does nothing unless a pattern matches the variable `line`. */
export function gateOf(body: List, line: Sym, context: Context, needsEmpty = false): Gate | undefined {
  const forms = toArray(body).filter((form, index, all) => typeof form !== 'string' || index === all.length - 1);
  if (forms.length !== 1) return undefined;
  const [name, bindings, inner, ...more] = callOf(forms[0], ['let', 'letn'], context) ?? [];
  if (name === undefined) return gateOfTest(testOf(forms[0], needsEmpty, context), line, context);
  const [binding, ...others] = bindings !== undefined && isList(bindings) ? toArray(bindings) : [];
  if (
    !(binding instanceof Pair && binding.car instanceof Sym) ||
    binding.cdr?.cdr !== null ||
    others.length + more.length > 0
  )
    return undefined;
  if (inner instanceof Pair && inner.car === binding.car) return undefined;
  return testOf(inner, needsEmpty, context) === binding.car ? gateOfTest(binding.cdr.car, line, context) : undefined;
}

function skipStdin({ streams }: Interpreter, regex: Value): void {
  if (regex instanceof Regex) streams.stdin.skipping.anywhere(regex.pattern);
}

/** For `(while (setq line (getline)) body…)`: what to do before each test. */
export function skippingBefore(test: Value, body: List, context: Context): Node | undefined {
  const [, line, source, ...extra] = callOf(test, ['setq'], context) ?? [];
  if (!(line instanceof Sym) || extra.length > 0 || callOf(source, ['getline'], context)?.length !== 1)
    return undefined;
  const gate = gateOf(body, line, context);
  if (!gate) return undefined;
  const variable = gate instanceof Sym && { isBound: boundTest(gate, context), value: reference(gate, context) };
  return {
    statement(out) {
      const skip = (regex: string): void => out.line(`${out.constant(skipStdin, 'skipStdin')}(vm, ${regex});`);
      if (!variable) skip(out.constant(new Regex(gate as Pattern), 'regex'));
      else out.block(`if (${out.fragment(variable.isBound).js})`, () => skip(out.operand(variable.value).js));
    },
  };
}

/** The gate of a body, found apart from compiling it. `find` runs again whenever code has been spoilt. */
export class LateGate {
  private epoch = -1;
  private patternNow: (() => Pattern | undefined) | undefined;

  constructor(
    private readonly vm: Interpreter,
    private readonly scope: Scope | null,
    private readonly frame: Frame | null,
    private readonly find: (context: Context) => Gate | undefined,
  ) {}

  /** For the function that `foreach_line` calls. */
  static forHandler(vm: Interpreter, { code, env }: Procedure): LateGate | undefined {
    if (!(code instanceof Lambda) || code.around.globals !== vm.globals) return undefined;
    const { names, variadic } = code.parameters;
    if (names.length !== 1 || variadic) return undefined;
    return new LateGate(vm, code.around.scope, env as Frame | null, (context) => {
      const scope = new Scope(context.scope, context.unit);
      scope.declare(names[0]);
      return gateOf(code.forms, names[0], { ...context, scope });
    });
  }

  /** What the next line must match for the body to do anything, if that is known. */
  get pattern(): Pattern | undefined {
    if (this.epoch !== this.vm.globals.epoch) this.prepare();
    return this.patternNow?.();
  }

  private prepare(): void {
    const { vm, scope, frame } = this;
    this.epoch = vm.globals.epoch;
    const gate = analyzeUnit(vm, vm.globals, undefined, (unit) => this.find({ unit, scope, place: undefined }));
    if (!(gate instanceof Sym)) {
      this.patternNow = gate && (() => gate);
      return;
    }
    const cell = vm.globals.cell(gate);
    this.patternNow = () => {
      const local = lookUpIn(scope, frame, gate);
      const value = local === undefined ? cell.value : local;
      return value instanceof Regex ? value.pattern : undefined;
    };
  }
}
