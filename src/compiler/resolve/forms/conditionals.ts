import { excerpt } from '../../../syntax/printer';
import { toArray } from '../../../values/lists';
import { Pair } from '../../../values/values';
import { conditional, type Node, tested } from '../../tree/node';
import type { Context } from '../context';
import { resolveBody, resolveEach, resolveFirst, resolveTest } from '../resolve';
import { BadForm, type FormTopic, special } from '../special-form';
import { asTest, either, isVerdict } from '../tests';

function branch(forms: Pair | null, context: Context): Node | undefined {
  return forms ? resolveBody(forms, context) : undefined;
}

function resolveCond(args: Pair, context: Context): Node {
  const clauses = toArray(args).map((clause) => {
    if (!(clause instanceof Pair))
      throw new BadForm(`a clause must be a list that starts with a test, got ${excerpt(clause)}`);
    return { test: resolveTest(clause, context), body: branch(clause.cdr, context) ?? tested(context, true) };
  });
  return clauses.reduceRight<Node | undefined>(
    (rest, { test, body }) => conditional(test, body, rest, context),
    undefined,
  )!;
}

export const conditionalForms: FormTopic = {
  title: 'Conditionals',
  forms: [
    special(
      'if test then else...',
      'Evaluates then if test is true, and otherwise the else forms in order. Returns the last value, which is that of ' +
        'test when it is false and there is no else. The false values are 0, 0.0, "", (), false and null.',
      (args, context) =>
        conditional(
          resolveTest(args, context),
          resolveFirst(args.cdr!, context),
          branch(args.cdr!.cdr, context),
          context,
        ),
    ),
    special(
      'when test body...',
      'Evaluates the body if test is true, and returns its last value. Otherwise returns the value of test.',
      (args, context) => conditional(resolveTest(args, context), branch(args.cdr, context), undefined, context),
    ),
    special(
      'unless test body...',
      'Evaluates the body if test is false, and returns its last value. Otherwise returns the value of test.',
      (args, context) => conditional(resolveTest(args, context), undefined, branch(args.cdr, context), context),
    ),
    special(
      'and form forms...',
      'Evaluates the forms until one is false, and returns the last value that it got.',
      (args, context) =>
        resolveEach(args, context).reduceRight((rest, test) =>
          conditional(asTest(test), rest, tested(context, isVerdict(rest)), context),
        ),
    ),
    special(
      'or form forms...',
      'Evaluates the forms until one is true, and returns the last value that it got.\n' +
        'Under modern rules, an or whose value is used passes over a field only if that is missing or false, so (or $n 5) keeps a 0.',
      (args, context) => resolveEach(args, context).reduceRight((rest, first) => either(first, rest, context)),
    ),
    special(
      'cond clause clauses...',
      'Each clause is (test body...). Evaluates the body of the first whose test is true, and returns its last value. ' +
        'If no test is true, returns the value of the last test. A test of 1 makes a catch-all.',
      resolveCond,
    ),
  ],
};
