import { excerpt } from '../../../syntax/printer';
import { isList, toArray, toList } from '../../../values/lists';
import { type List, Pair, Sym } from '../../../values/values';
import { constant, type Node, sequence, tested } from '../../tree/node';
import { ownScope } from '../../tree/scope';
import type { Context } from '../context';
import { asNumber } from '../fields';
import { callOriginal } from '../originals';
import { resolveBody, resolveEach, resolveFirst, resolveTest } from '../resolve';
import { enterScope } from '../scopes';
import { BadForm, type FormTopic, special } from '../special-form';
import { asStatement } from '../tests';

function repeating(context: Context): Context {
  return { ...context, runsOnce: false };
}

/** A loop of forms before a test and after it. */
function testedLoop(before: List, test: Pair | null, after: List, stopsOn: boolean, context: Context): Node {
  const at = repeating(context);
  const statements = (forms: List): Node[] => resolveEach(forms, at).map(asStatement);
  const turn = statements(before);
  if (test) turn.push({ kind: 'until', at, parts: [resolveTest(test, at), tested(at)], stopsOn });
  const parts = [constant(null, at), sequence([...turn, ...statements(after)], at), constant(null, at)];
  return { kind: 'loop', at, parts };
}

function resolveIterate(args: Pair, at: Context): Node {
  const count = callOriginal('magnitude', [asNumber(resolveFirst(args, at), 'iterate')], at, 'iterate');
  return args.cdr ? { kind: 'iterate', at, parts: [count, resolveBody(args.cdr, repeating(at))] } : count;
}

function resolveCountingFor(symbol: Sym, limits: List, forms: List, at: Context): Node {
  const bounds = resolveEach(limits, at).map((bound) => asNumber(bound, 'for'));
  if (bounds.length === 2) bounds.push(constant(1, at));
  if (bounds.length !== 3)
    throw new BadForm('a counting loop starts with (name first last [step]); over a list, write (each name items ...)');
  const inside = enterScope(at, [symbol]);
  return { kind: 'count', at, parts: [...bounds, resolveBody(forms, inside)], scope: inside.scope! };
}

function resolveGeneralFor(clauses: Pair, forms: List, context: Context): Node {
  const parts = toArray(clauses);
  const [start, ending, updates] = parts;
  if (parts.length !== 3 || !isList(start) || !(ending instanceof Pair) || !isList(updates)) {
    throw new BadForm(
      `it starts with (name first last [step]) or ((start...) (test result...) (update...)), got ${excerpt(clauses)}`,
    );
  }
  const hasScope = ownScope(context.scope) !== null;
  // Its first forms usually call `extend`, which must work at the top level too.
  const at = repeating(hasScope ? context : enterScope(context, []));
  const first = resolveBody(start, at);
  const test = [resolveTest(ending, at), ending.cdr ? resolveBody(ending.cdr, at) : tested(at)];
  const until: Node = { kind: 'until', at, parts: test, stopsOn: false };
  const loop: Node = { kind: 'loop', at, parts: [until, resolveBody(forms, at), resolveBody(updates, at)] };
  const whole = sequence([first, loop], at);
  return hasScope ? whole : { kind: 'scope', at: context, parts: [whole], scope: at.scope! };
}

function resolveFor({ car: head, cdr: forms }: Pair, context: Context): Node {
  if (!(head instanceof Pair)) throw new BadForm(`argument 1 must be a list, got ${excerpt(head)}`);
  return head.car instanceof Sym
    ? resolveCountingFor(head.car, head.cdr, forms, context)
    : resolveGeneralFor(head, forms, context);
}

function resolveDo(args: Pair, context: Context): Node {
  const forms = toArray(args);
  return testedLoop(toList(forms.slice(0, -1)), toList(forms.slice(-1)), null, false, context);
}

export const loopForms: FormTopic = {
  title: 'Loops',
  forms: [
    special(
      'while test body...',
      'Repeats the body while test is true. Returns the false value that ended it.',
      (args, context) => testedLoop(null, args, args.cdr, false, context),
    ),
    special(
      'until test body...',
      'Repeats the body while test is false. Returns the true value that ended it.',
      (args, context) => testedLoop(null, args, args.cdr, true, context),
    ),
    special(
      'do form forms...',
      'Evaluates the forms, again and again until the last one is false. Returns that value.',
      resolveDo,
    ),
    special('loop form forms...', 'Repeats the forms until something leaves the loop.', (args, context) =>
      testedLoop(args, null, null, false, context),
    ),
    special(
      'iterate count body...',
      'Evaluates the body count times, ignoring the sign of count. Returns the last value, or the count if there is no body.',
      resolveIterate,
    ),
    special(
      'for head body...',
      'With a head of (name first last [step]), binds name in a new scope to each fixnum from first to last, upward or ' +
        'downward, and returns the last value of the body, or 0. With a head of ((start...) (test result...) ' +
        '(update...)), evaluates the start forms, then the body and the updates while test is true, and returns the ' +
        'last result, or the value of test.',
      resolveFor,
    ),
    special<null>(
      'continue',
      'Skips to the next turn of the innermost loop that is running, also from a function that the loop called.',
      (_, at) => ({ kind: 'jump', at, parts: [constant(0, at)], jump: 'continue' }),
    ),
    special<List>(
      'break [value]',
      'Leaves the innermost loop that is running, also from a function that the loop called. The loop returns value, or ().',
      (args, at) => ({ kind: 'jump', at, parts: [args ? resolveFirst(args, at) : constant(null, at)], jump: 'break' }),
    ),
  ],
};
