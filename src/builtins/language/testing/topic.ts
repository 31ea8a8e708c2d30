import { intrinsicOf } from '../../../compiler/resolve/reach';
import { Fault } from '../../../os/fault';
import { builtin, primitive, type Topic } from '../../../runtime/declare';
import { Effect } from '../../../runtime/traits';
import { display, excerpt } from '../../../syntax/printer';
import { Notation } from '../../../syntax/shorthand';
import { toArray } from '../../../values/lists';
import { Stack } from '../../../values/stack';
import { Table } from '../../../values/table';
import { Pair, Sym, type Value } from '../../../values/values';
import { Tests } from './declared-tests';

/** Longer than in other messages, since two values may differ only late. */
const LONGEST_SHOWN = 400;

const shown = (value: Value): string => excerpt(value, LONGEST_SHOWN);

const isContainer = (value: Value): boolean => value instanceof Table || value instanceof Stack;

export const testingTopic: Topic = {
  title: 'Tests',
  traits: { effects: Effect.State },
  builtins: [
    builtin(
      'testing -> bool',
      'Returns 1 under munger --test, and otherwise 0, so that a script can skip its main work there.',
      (vm) => vm.state(Tests).areWanted,
    ),
    primitive('declare_test name:atom body:function', 'Keeps a test for --test to run.', (vm, name, body) =>
      vm.state(Tests).declared.push({ name: display(name), body }),
    ),
    primitive('is_comparison form:any -> bool', 'Whether it calls a built-in that tests two values.', (vm, form) => {
      if (!(form instanceof Pair && form.car instanceof Sym) || toArray(form).length !== 3) return false;
      return intrinsicOf(vm.globals.cell(form.car).value)?.signature.result === 'bool';
    }),
    primitive(
      'is_shorthand form:any -> bool',
      'Whether it is a field or the like.',
      (_, form) => form instanceof Pair && form.car instanceof Notation,
    ),
    primitive(
      'fail_assertion test:any message:any values:any...',
      'The values are those that were compared.',
      (_, test, message, values) => {
        const got = values.length > 0 ? `: got ${values.map(shown).join(' and ')}` : '';
        const fix = values.length === 2 && values.every(isContainer) ? '; deep_equal compares contents' : '';
        throw new Fault(`${message === null ? '' : `${display(message)}: `}${shown(test)} is false${got}${fix}`);
      },
    ),
  ],
};
