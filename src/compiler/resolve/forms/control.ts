import type { TypeName } from '../../../runtime/parameter-types';
import { exportForms } from '../../../syntax/own-names';
import { excerpt } from '../../../syntax/printer';
import { ruleChanges } from '../../../syntax/reader';
import { list, toArray } from '../../../values/lists';
import { intern, type List, Pair, Sym } from '../../../values/values';
import { constant, type Node, sequence } from '../../tree/node';
import type { Context } from '../context';
import { callOriginal, original } from '../originals';
import { resolve, resolveBody, resolveEach, resolveFirst, resolveOnTheSpot } from '../resolve';
import { BadForm, type FormTopic, special } from '../special-form';

function resolveTailCall(args: Pair, at: Context): Node {
  if (!at.body) throw new BadForm('not inside a function or a let');
  const parts = resolveEach(args, at);
  const again = parts[0].kind === 'constant' && parts[0].value === 0;
  at.body.noteTailCall(!again);
  return { kind: 'tailcall', at, parts, again };
}

function resolveReturn(args: List, at: Context): Node {
  if (!at.fn) throw new BadForm('not inside a function');
  at.fn.used = true;
  return { kind: 'return', at, parts: [args ? resolveFirst(args, at) : constant(null, at)] };
}

function resolveTry(args: Pair, at: Context): Node {
  const body = resolveFirst(args, at);
  const handler = args.cdr;
  const caught = [0, 1].map((index): Node => ({ kind: 'caught', at, parts: [], index }));
  const callHandler = (): Node => {
    const callee = callOriginal('function_at', [constant(2, at), resolveFirst(handler!, at)], at, 'try');
    return { kind: 'call', at, parts: [callee, ...caught], form: undefined, head: 'function' };
  };
  return { kind: 'try', at, parts: [body, resolveOnTheSpot(handler!.car, 2, () => caught, at) ?? callHandler()] };
}

function resolveConcluding(args: Pair, at: Context): Node {
  const [primitive, subject] = toArray(args.car as List);
  const parts: Node[] = [resolve(subject, at), { kind: 'ending', at, parts: [] }];
  const cleanUp = callOriginal((primitive as Sym).name, parts, at, at.libraryMacro);
  return { kind: 'protect', at, parts: [resolveBody(args.cdr, at), cleanUp], knowsEnding: true };
}

function resolveExpansion({ car: call }: Pair, context: Context): Node {
  if (!(call instanceof Pair)) throw new BadForm(`argument 1 must be a macro call, got ${excerpt(call)}`);
  const expansion = list(original('expand_macro', context), call.car, list(original('quote', context), call));
  return resolve(expansion, { ...context, libraryMacro: 'test' });
}

function resolveExpect(args: Pair, at: Context): Node {
  const checks = toArray(args).map((symbol, index): Node => {
    const type = (symbol as Sym).name as TypeName;
    const variable = at.scope!.all[index];
    variable.isFunction = type === 'function';
    const name = variable.scope.hidden ? at.libraryMacro : undefined;
    return { kind: 'expect', at, parts: [], variable, type, position: index + 1, name };
  });
  return sequence(checks, at);
}

/** The reader has done the work, since the rules change how strings are read. */
function resolveUse({ car: rules }: Pair, at: Context, form: Pair): Node {
  if (ruleChanges.has(form)) return constant(1, at);
  if (rules === intern('modern')) throw new BadForm('it must stand at the top level of a file, inside no other form');
  throw new BadForm(`the only rules to choose are modern, got ${excerpt(rules)}; require loads a module`);
}

/** So has it here. */
function resolveExport(args: List, at: Context, form: Pair): Node {
  const stray = toArray(args).find((name) => !(name instanceof Sym));
  if (stray !== undefined) throw new BadForm(`it takes names, with no quotes, got ${excerpt(stray)}`);
  if (exportForms.has(form)) return constant(1, at);
  throw new BadForm('it must stand at the top level of a file, inside no other form');
}

export const controlForms: FormTopic = {
  title: 'Control',
  forms: [
    special('quote form', "Returns form without evaluating it. 'form is short for it.", (args, at) =>
      constant(args.car, at),
    ),
    special<List>('progn forms...', 'Evaluates the forms in order, and returns the last value.', resolveBody),
    special(
      'catch form forms...',
      'Evaluates the forms and returns the last value, or the value of a throw that happens meanwhile. It does not catch errors.',
      (args, at) => ({ kind: 'catch', at, parts: [resolveBody(args, at)] }),
    ),
    special(
      'throw value',
      'Makes the innermost catch that is running return value. Without one it is an error.',
      (args, at) => ({ kind: 'jump', at, parts: [resolveFirst(args, at)], jump: 'throw' }),
    ),
    special(
      'protect form cleanup...',
      'Evaluates form and returns its value. The cleanup forms run afterward however it ends: normally, by a jump or ' +
        'by an error. They do not run on exit.',
      (args, at) => ({ kind: 'protect', at, parts: [resolveFirst(args, at), resolveBody(args.cdr, at)] }),
    ),
    special(
      'tailcall function arguments...',
      'Abandons the innermost lambda, let or letf, and calls function in its place, using no more stack. A function ' +
        'of 0 enters that same one again with the new arguments.',
      resolveTailCall,
    ),
    special<List>(
      'return [value]',
      'Leaves the innermost function, which returns value, or (). A let is not a function.',
      resolveReturn,
    ),
    special(
      'use rules',
      'As (use modern) at the top level of a file, has modern rules hold from there to its end. Returns 1.\n' +
        'Then / is exact, strings have \\t, \\n and \\r and are counted in characters, a pattern in a string has the syntax of Perl, numerals compare and sort as numbers, and tables print as JSON. These rules always hold in the code of a loop option such as -n. A function keeps the rules of the place where it is written.',
      resolveUse,
    ),
    special<List>(
      'export names...',
      'At the top level of a file, lists the globals that the file shares. Any other that it defines or assigns is its own: no other file sees or replaces that, also where its macros expand into it. Returns 1.',
      resolveExport,
    ),
    special('test call', 'Returns the expansion of a macro call, without evaluating it.', resolveExpansion),
    special('expect type types...', 'Checks the variables of the innermost scope.', resolveExpect, { internal: true }),
    special(
      'concluding call body...',
      'As protect around the body. The clean-up is the call of a primitive, which is also given the Conclusion.',
      resolveConcluding,
      { internal: true },
    ),
    special(
      'try form handler',
      'Returns the value of form. If that ends in an error, evaluates handler and returns (handler kind detail). For a ' +
        'built-in error, kind is the symbol error and detail is the message. throw, break and return pass through.',
      resolveTry,
    ),
  ],
};
