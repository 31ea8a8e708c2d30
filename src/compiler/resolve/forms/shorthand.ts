/** What the reader makes of `$name`, `` `text` `` and `` r`pattern` ``. */
import { Fault } from '../../../os/fault';
import { FieldPaths } from '../../../runtime/field-paths';
import { isModern } from '../../../syntax/place';
import { excerpt } from '../../../syntax/printer';
import { isFieldForm, isWildcard, type Key } from '../../../syntax/shorthand';
import { toArray } from '../../../values/lists';
import { intern, type Pair, Sym } from '../../../values/values';
import { constant, type Node, sequence } from '../../tree/node';
import type { Context } from '../context';
import { mayGivePart } from '../fields';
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
  if (isAssigned && path.isMany) throw new BadForm(`${path.name} stands for many values, so it cannot be set`);
  path.isAssigned ||= isAssigned;
  return constant(path, at);
}

/** `name` is the form that assigns. A line is a new string, so it is put back in its global. */
export function fieldAssignment(field: Pair, given: Node, at: Context, name: string): Node {
  const stored = isModern(at) ? asStored(given) : given;
  const value = mayGivePart(stored) ? callOriginal('field_copy', [stored], at) : stored;
  const symbol = new Sym('value');
  const inside = enterScope(at, [symbol], [value]);
  const line = callOriginal('set_field', [pathIn(field.cdr, at, true), reference(symbol, inside)], inside, name);
  return {
    kind: 'scope',
    at,
    parts: [value, sequence([keepingLine(line, inside), reference(symbol, inside)], inside)],
    scope: inside.scope!,
  };
}

function keepingLine(line: Node, at: Context): Node {
  const { loop } = at.globals;
  return loop === 'lines' || loop === 'mixed' ? assignment(intern('line'), line, { ...at, scope: null }) : line;
}

/** The fields with the greatest numbers go first, so that each number means what it did. */
function resolveUnset(args: Pair, at: Context): Node {
  const fields = toArray(args).map((field) => {
    if (isFieldForm(field) && field.cdr?.car !== 0) return field;
    throw new BadForm(`it takes fields, such as $name, got ${excerpt(field)}`);
  });
  const rank = ({ cdr }: Pair): number => {
    const last = toArray(cdr).at(-1);
    return typeof last === 'number' ? Math.abs(last) : 0;
  };
  const removals = fields
    .sort((one, other) => rank(other) - rank(one))
    .map(({ cdr }) => keepingLine(callOriginal('unset_field', [pathIn(cdr, at)], at, 'unset'), at));
  // It has the form of an assignment, by which `-p` knows to print the record.
  const inside = enterScope(at, [new Sym('value')], [constant(1, at)]);
  return {
    kind: 'scope',
    at,
    parts: [constant(1, at), sequence([...removals, constant(1, at)], inside)],
    scope: inside.scope!,
  };
}

function resolveField(args: Pair, at: Context): Node {
  const reader = toArray(args).some(isWildcard) ? 'read_fields' : 'read_field';
  return { ...callOriginal(reader, [pathIn(args, at)], at), name: undefined };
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
      'unset field fields...',
      'Removes columns, keys or fields from the current record, and returns 1. It counts as setting a field. A field with a wildcard, such as $**.password, is removed wherever it is.',
      resolveUnset,
    ),
    special('field_notation key keys...', 'A field of the current record.', resolveField, INTERNAL),
    special('template_notation part parts...', 'A string with values in it.', resolveTemplate, INTERNAL),
    special('insertion_notation form', 'One of those values.', resolveFirst, INTERNAL),
    special(
      'printed_by_loop code [record]',
      'What -p prints.',
      (args, at) => asPrinted(at, ...(resolveEach(args, at) as [Node, Node?])),
      INTERNAL,
    ),
    special('pattern_notation source', 'A pattern, which is compiled with the code.', resolvePattern, INTERNAL),
  ],
};
