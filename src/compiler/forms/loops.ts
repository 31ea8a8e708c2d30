/** Loops. `continue` and `break` in the same unit are jumps; from a called function they arrive as exceptions. */
import { excerpt } from '../../syntax/printer';
import { isList, toArray, toList } from '../../values/lists';
import { type List, Pair, Sym } from '../../values/values';
import { analyzeBody, analyzeEach, analyzeFirst, BadForm } from '../analyze';
import { checkedArgument } from '../builtin-call';
import { type Context, Loop, markOf } from '../context';
import type { Emitter } from '../emitter';
import { emitInterruptCheck } from '../exits';
import { constant, type Destination, DISCARD, type Fragment, type Node, variableDestination } from '../node';
import { withCachedGlobals } from '../optimizations/cached-globals';
import { skippingBefore } from '../optimizations/line-skipping';
import { ownScope } from '../scope';
import { type FormDeclaration, type FormTopic, special } from '../special-form';
import { openScope, slot } from '../variables';
import { enterScope, scoped } from './bindings';
import { jumpTo } from './control';

/** The part of a loop that repeats, and that `continue` skips the rest of. */
export class Turn<Parts> {
  readonly loop = new Loop();
  readonly parts: Parts;
  private readonly callsOut: boolean;

  constructor(
    private readonly context: Context,
    analysis: (inside: Context) => Parts,
  ) {
    const before = context.unit.unknownCalls;
    this.parts = analysis({ ...context, loop: this.loop, runsOnce: false });
    this.callsOut = context.unit.unknownCalls > before;
    this.loop.used = true;
  }

  /** Writes the whole loop, which its parts leave with `out.jump(loop, …)`. */
  emitLoop(out: Emitter, destination: Destination, write: () => void): void {
    out.leavable(this.loop, 'loop', { ...destination, tailOf: undefined }, write);
  }

  emitTurn(out: Emitter, write: () => void): void {
    emitInterruptCheck(out, this.context);
    const turn = (): void => out.leavable(this.loop.turn, 'turn', DISCARD, write);
    if (!this.callsOut) return turn();
    out.block('try', turn);
    out.block('catch (jump)', () => {
      out.line('if (!(jump instanceof Jump) || jump.kind === "throw") throw jump;');
      out.block('if (jump.kind === "break")', () => out.jump(this.loop, { js: 'jump.value', simple: 'fixed' }));
    });
  }

  /** Leaves the loop with the test's value when its truth is `stopsOn`. `instead` gives another value. */
  emitTest(out: Emitter, test: Node, stopsOn: boolean, instead?: Node): void {
    const tested = out.testAndKeep(test);
    const value = tested.type === 'bool' ? out.literal(Number(stopsOn)) : tested;
    const leave = (): void => out.jump(this.loop, instead ? out.fragment(instead) : value);
    out.block(stopsOn ? `if (${tested.js})` : `if (!(${tested.js}))`, leave, tested.mark);
  }
}

/** A loop of forms before a test and after it. */
function testedLoop(before: List, test: Pair | null, after: List, stopsOn: boolean, context: Context): Node {
  const turn = new Turn(context, (inside) => ({
    before: (test && !before && !stopsOn && skippingBefore(test.car, after, inside)) || analyzeBody(before, inside),
    test: test && analyzeFirst(test, inside),
    after: analyzeBody(after, inside),
  }));
  const writeTurn = (out: Emitter): void => {
    out.emit(turn.parts.before, DISCARD);
    if (turn.parts.test) turn.emitTest(out, turn.parts.test, stopsOn);
    out.emit(turn.parts.after, DISCARD);
  };
  return {
    statement: (out, destination) =>
      turn.emitLoop(out, destination, () => out.block('for (;;)', () => turn.emitTurn(out, () => writeTurn(out)))),
  };
}

/** A loop whose value is that of its body's last turn, or 0. `before` starts each turn. */
function emitCounted(
  out: Emitter,
  turn: Turn<Node>,
  destination: Destination,
  head: string,
  before = (): void => {},
): void {
  const result = destination.to === 'discard' ? undefined : out.keep(out.literal(0));
  turn.emitLoop(out, destination, () => {
    out.block(head, () => {
      before();
      turn.emitTurn(out, () => out.emit(turn.parts, result ? variableDestination(result.js) : DISCARD));
    });
    if (result) out.deliver({ js: result.js, simple: 'fixed' }, destination);
  });
}

function analyzeIterate(args: Pair, context: Context): Node {
  const count = analyzeFirst(args, context);
  const turn = new Turn(context, (inside) => analyzeBody(args.cdr, inside));
  return {
    statement(out, destination) {
      const js = `Math.abs(${checkedArgument('int', 1, out.operand(count))})`;
      const left = out.keep({ js, mark: markOf(context, 'iterate') });
      if (args.cdr === null) out.deliver(left, destination);
      else emitCounted(out, turn, destination, `for (; ${left.js} > 0; ${left.js}--)`);
    },
  };
}

/** The head of the JavaScript loop that counts, and its counter. */
function countingHead(out: Emitter, bounds: readonly Node[], context: Context): { head: string; counter: Fragment } {
  const [start, stop, size] = bounds.map((bound) => out.operand(bound, false));
  const at = out.keep(start).js;
  const [first, last, stride] = bounds.map((bound) => bound.constant);
  if (typeof first === 'number' && typeof last === 'number' && stride === 1) {
    const head = first <= last ? `for (; ${at} <= ${stop.js}; ${at}++)` : `for (; ${at} >= ${stop.js}; ${at}--)`;
    return { head, counter: { js: at, type: 'int' } };
  }
  const step = out.keep({ js: `countingStep(${at}, ${stop.js}, ${size.js})`, mark: markOf(context, 'for') }).js;
  const next = `typeof ${at} === "number" && typeof ${stop.js} === "number" && typeof ${step} === "number" ? ${at} + ${step} : countOn(${at}, ${step})`;
  return {
    head: `for (; ${step} > 0 ? ${at} <= ${stop.js} : ${at} >= ${stop.js}; ${at} = ${next})`,
    counter: { js: at },
  };
}

function analyzeCountingFor(symbol: Sym, limits: List, forms: List, context: Context): Node {
  const bounds = analyzeEach(limits, context);
  if (bounds.length === 2) bounds.push(constant(1));
  if (bounds.length !== 3) throw new BadForm('a counting loop starts with (name first last [step])');
  const inside = enterScope(context, [symbol]);
  const scope = inside.scope!;
  const turn = new Turn(inside, (looping) => analyzeBody(forms, looping));
  return {
    statement(out, destination) {
      const { head, counter } = countingHead(out, bounds, context);
      out.block('', () => {
        openScope(out, scope, [counter]);
        emitCounted(out, turn, destination, head, () => out.line(`${slot(out, scope, scope.all[0])} = ${counter.js};`));
      });
    },
  };
}

function analyzeGeneralFor(clauses: Pair, forms: List, context: Context): Node {
  const parts = toArray(clauses);
  const [start, ending, updates] = parts;
  if (parts.length !== 3 || !isList(start) || !(ending instanceof Pair) || !isList(updates)) {
    throw new BadForm(
      `it starts with (name first last [step]) or ((start...) (test result...) (update...)), got ${excerpt(clauses)}`,
    );
  }
  const hasScope = ownScope(context.scope) !== null;
  // Its first forms usually call `extend`, which must work at the top level too.
  const around = { ...(hasScope ? context : enterScope(context, [])), runsOnce: false };
  const first = analyzeBody(start, around);
  const test = analyzeFirst(ending, around);
  const result = ending.cdr ? analyzeBody(ending.cdr, around) : undefined;
  const turn = new Turn(around, (inside) => analyzeBody(forms, inside));
  const update = analyzeBody(updates, around);
  const whole: Node = {
    statement(out, destination) {
      out.emit(first, DISCARD);
      turn.emitLoop(out, destination, () =>
        out.block('for (;;)', () => {
          turn.emitTest(out, test, false, result);
          turn.emitTurn(out, () => out.emit(turn.parts, DISCARD));
          out.emit(update, DISCARD);
        }),
      );
    },
  };
  return hasScope ? whole : scoped(around, [], whole);
}

function analyzeFor({ car: head, cdr: forms }: Pair, context: Context): Node {
  if (!(head instanceof Pair)) throw new BadForm(`argument 1 must be a list, got ${excerpt(head)}`);
  return head.car instanceof Sym
    ? analyzeCountingFor(head.car, head.cdr, forms, context)
    : analyzeGeneralFor(head, forms, context);
}

function analyzeDo(args: Pair, context: Context): Node {
  const forms = toArray(args);
  return testedLoop(toList(forms.slice(0, -1)), toList(forms.slice(-1)), null, false, context);
}

function loop(signature: string, doc: string, analysis: (args: Pair, context: Context) => Node): FormDeclaration {
  return special(signature, doc, (args, context) => withCachedGlobals(context, () => analysis(args, context)));
}

export const loopForms: FormTopic = {
  title: 'Loops',
  forms: [
    loop(
      'while test body...',
      'Repeats the body while test is true. Returns the false value that ended it.',
      (args, context) => testedLoop(null, args, args.cdr, false, context),
    ),
    loop(
      'until test body...',
      'Repeats the body while test is false. Returns the true value that ended it.',
      (args, context) => testedLoop(null, args, args.cdr, true, context),
    ),
    loop(
      'do form forms...',
      'Evaluates the forms, again and again until the last one is false. Returns that value.',
      analyzeDo,
    ),
    loop('loop form forms...', 'Repeats the forms until something leaves the loop.', (args, context) =>
      testedLoop(args, null, null, false, context),
    ),
    loop(
      'iterate count body...',
      'Evaluates the body count times, ignoring the sign of count. Returns the last value, or the count if there is no body.',
      analyzeIterate,
    ),
    loop(
      'for head body...',
      'With a head of (name first last [step]), binds name in a new scope to each fixnum from first to last, upward or ' +
        'downward, and returns the last value of the body, or 0. With a head of ((start...) (test result...) ' +
        '(update...)), evaluates the start forms, then the body and the updates while test is true, and returns the ' +
        'last result, or the value of test.',
      analyzeFor,
    ),
    special<null>(
      'continue',
      'Skips to the next turn of the innermost loop that is running, also from a function that the loop called.',
      (_, context) => jumpTo(context.loop?.turn, 'continue', constant(0), context),
    ),
    special<List>(
      'break [value]',
      'Leaves the innermost loop that is running, also from a function that the loop called. The loop returns value, or ().',
      (args, context) => jumpTo(context.loop, 'break', args ? analyzeFirst(args, context) : constant(null), context),
    ),
  ],
};
