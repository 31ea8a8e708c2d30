/** What the reader makes of `$name`, `` `text` `` and `` r`pattern` ``. */
import { Fault } from '../../../os/fault';
import { FieldPaths } from '../../../runtime/field-paths';
import { isModern } from '../../../syntax/place';
import { excerpt } from '../../../syntax/printer';
import type { Key } from '../../../syntax/shorthand';
import { toArray } from '../../../values/lists';
import { intern, type Pair, Sym } from '../../../values/values';
import { constant, type Node, sequence } from '../../tree/node';
import type { Context } from '../context';
import { assignment, reference } from '../names';
import { callByRules, callOriginal } from '../originals';
import { asPrinted } from '../printed';
import { resolveEach, resolveFirst } from '../resolve';
import { enterScope } from '../scopes';
import { BadForm, type FormTopic, special } from '../special-form';
import { asStored } from '../tests';

const regexes = (): typeof import('../../../values/patterns') => require('../../../values/patterns');

function pathIn(args: Pair | null, at: Context, isAssigned = false): Node {
  const keys = toArray(args);
  if (keys.length === 0 || keys.some((key) => typeof key !== 'string' && typeof key !== 'number'))
    throw new BadForm(`a field's keys must be strings and fixnums, got ${excerpt(args)}`);
  const path = at.vm.state(FieldPaths).of(keys as Key[], at.place);
  path.isAssigned ||= isAssigned;
  return constant(path, at);
}

/** `name` is the form that assigns. A line is a new string, so it is put back in its global. */
export function fieldAssignment(field: Pair, given: Node, at: Context, name: string): Node {
  const value = isModern(at) ? asStored(given) : given;
  const symbol = new Sym('value');
  const inside = enterScope(at, [symbol], [value]);
  const line = callOriginal('set_field', [pathIn(field.cdr, at, true), reference(symbol, inside)], inside, name);
  const store =
    at.globals.loop === 'lines' || at.globals.loop === 'mixed'
      ? assignment(intern('line'), line, { ...inside, scope: null })
      : line;
  return {
    kind: 'scope',
    at,
    parts: [value, sequence([store, reference(symbol, inside)], inside)],
    scope: inside.scope!,
  };
}

function resolvePattern({ car: source }: Pair, at: Context): Node {
  if (typeof source !== 'string') throw new BadForm(`a pattern must be a string, got ${excerpt(source)}`);
  try {
    return constant(regexes().regexFrom(source, { perl: true }), at);
  } catch (error) {
    throw error instanceof Fault ? new BadForm(error.message) : error;
  }
}

function resolveTemplate(args: Pair, at: Context): Node {
  const forms = toArray(args);
  const parts = resolveEach(args, at).map((part, index) =>
    typeof forms[index] === 'string' ? { ...part, isText: true } : part,
  );
  return { ...callByRules('interpolate', parts, at), name: undefined };
}

const INTERNAL = { internal: true };

export const shorthandForms: FormTopic = {
  title: 'Shorthand',
  forms: [
    special(
      'field_notation key keys...',
      'A field of the current record.',
      (args, at) => ({ ...callOriginal('read_field', [pathIn(args, at)], at), name: undefined }),
      INTERNAL,
    ),
    special('template_notation part parts...', 'A string with values in it.', resolveTemplate, INTERNAL),
    special('insertion_notation form', 'One of those values.', resolveFirst, INTERNAL),
    special('printed_by_loop code', 'What -p prints.', (args, at) => asPrinted(resolveFirst(args, at), at), INTERNAL),
    special('pattern_notation source', 'A pattern, which is compiled with the code.', resolvePattern, INTERNAL),
  ],
};
