/** A `lambda` or `macro` expression: the code that its closures share, compiled at the first call. */
import type { Globals } from '../runtime/globals';
import type { Interpreter } from '../runtime/interpreter';
import type { Place } from '../syntax/place';
import { excerpt } from '../syntax/printer';
import { isList, toArray } from '../values/lists';
import { type Code, type List, Pair, type Procedure, Sym, type Value } from '../values/values';
import { analyzeBody, analyzeUnit, BadForm } from './analyze';
import { Body, type Context } from './context';
import { Emitter } from './emitter';
import { emitBody, emitInterruptCheck } from './exits';
import { assemble, type Assembly, link } from './link';
import { javascriptName, Scope } from './scope';
import { openScope } from './variables';

/** JavaScript allows a function about 65,000. */
export const MOST_PARAMETERS = 60_000;

export interface Parameters {
  /** The rest parameter, if any, is the last. */
  readonly names: readonly Sym[];
  readonly variadic: boolean;
}

export function parseParameters(form: Value): Parameters {
  if (!isList(form)) throw new BadForm(`the parameters must be a list, got ${excerpt(form)}`);
  const items = toArray(form);
  if (items.length > MOST_PARAMETERS) throw new BadForm(`a function has at most ${MOST_PARAMETERS} parameters`);
  const last = items.at(-1);
  const variadic = last instanceof Pair && last.cdr === null;
  const names = (variadic ? [...items.slice(0, -1), last.car] : items).map((name) => {
    if (!(name instanceof Sym)) throw new BadForm(`a parameter must be a symbol, got ${excerpt(name)}`);
    return name;
  });
  return { names, variadic };
}

export interface Surroundings {
  readonly vm: Interpreter;
  readonly globals: Globals;
  readonly scope: Scope | null;
  readonly place: Place | undefined;
  readonly generation?: number;
}

export class Lambda implements Code {
  name = 'lambda';
  readonly intrinsic = false;
  run = this.compileAndRun('run') as Code['run'];
  step = this.compileAndRun('step');
  /** A call in it has met a macro at run time, so from now on all its calls are ready for one. */
  expectsMacros = false;
  readonly parameters: Parameters;
  readonly forms: List;

  /** `form` is the whole expression. */
  constructor(
    readonly form: Pair,
    readonly around: Surroundings,
  ) {
    this.parameters = parseParameters(form.cdr!.car);
    this.forms = form.cdr!.cdr;
  }

  get doc(): string | undefined {
    return typeof this.forms?.car === 'string' && this.forms.cdr !== null ? this.forms.car : undefined;
  }

  discardCode(): void {
    this.run = this.compileAndRun('run') as Code['run'];
    this.step = this.compileAndRun('step');
  }

  /** The JavaScript for the body, and the lambdas directly inside it. */
  translate(): { assembly: Assembly; inner: readonly Lambda[] } {
    const { vm, globals, scope: outer, place, generation } = this.around;
    const { names, variadic } = this.parameters;
    const required = names.length - Number(variadic);
    const epoch = globals.epoch;
    const { context, node } = analyzeUnit(vm, globals, this, (unit) => {
      const scope = new Scope(outer, unit);
      for (const name of names) scope.declare(name);
      const body = new Body('lambda', undefined, required, variadic);
      const inside: Context = { unit, scope, place, generation, body, fn: body };
      return { context: inside, node: analyzeBody(this.forms, inside) };
    });
    const scope = context.scope!;
    const body = context.body!;
    const out = new Emitter(context.unit, false);
    const args = names.map((_, index) => (body.reentered ? `arg${index + 1}` : scope.all[index].js));
    const list = args.map((js, index) => (index === required ? `, ...${js}` : `, ${js}`)).join('');
    if (variadic) out.line(`${args[required]} = toList(${args[required]});`);
    const values = args.map((js) => ({ js }));
    emitBody(out, body, values, { to: 'return', tailOf: body }, (current, destination) => {
      emitInterruptCheck(out, context);
      openScope(out, scope, current);
      out.emit(node, destination);
    });

    const js = `${javascriptName(this.name)}$`;
    const self = out.constant(this, 'lambda');
    const limits = `${required}, ${variadic ? Infinity : required}`;
    const opening = [
      `function ${js}(self${list}) {`,
      `  if (arguments.length ${variadic ? '<' : '!=='} ${required + 1}) wrongCount(${self}.name, ${limits}, arguments.length - 1);`,
      `  if (${out.constant(globals, 'globals')}.epoch !== ${epoch}) return ${self}.runAfresh(self${list});`,
    ];
    const run = body.bounces ? `(...args) => land(${js}(...args))` : js;
    const closing = [`return { run: ${run}, step: ${js} };`];
    const assembly = assemble(out, { opening, closing, outer: { scope: outer, frame: 'self.env' } });
    return { assembly, inner: context.unit.lambdas };
  }

  /** Called by code of an older epoch. */
  runAfresh(self: Procedure, ...args: Value[]): Value {
    this.discardCode();
    return this.run(self, ...args);
  }

  private compileAndRun(entry: 'run' | 'step'): Code['step'] {
    return (self, ...args) => {
      const { vm, globals } = this.around;
      const { assembly } = this.translate();
      const owner = globals !== vm.library ? 'program' : this.doc === undefined ? 'library' : 'public';
      const { run, step } = link<Code>(vm, assembly, { name: this.name, owner })(assembly.constants);
      this.run = run;
      this.step = step;
      return this[entry](self, ...args);
    };
  }
}
