/** Stacks: arrays that grow and shrink at both ends. */
import { builtin, type Topic } from '../../runtime/declare';
import { PUSHING } from '../../runtime/merging';
import { spanForm } from '../../runtime/span-form';
import { Effect } from '../../runtime/traits';
import { span } from '../../text/spans/arena';
import { toList } from '../../values/lists';
import { emptySlots, Stack } from '../../values/stack';

const CHANGING = { effects: Effect.Changes };
const STORING = { ...CHANGING, changesContainer: true };

const PUSHING_SPAN = spanForm('value span -> span', (_, stack, start, end) => {
  if (!(stack instanceof Stack)) return undefined;
  stack.pushSpan(start, end);
  return span(start, end);
});

export const stackTopic: Topic = {
  title: 'Stacks',
  traits: { effects: Effect.Pure },
  builtins: [
    builtin(
      'stack [size:count]',
      'Returns a new stack of size elements, each (), or an empty one. A stack is an array that can grow: its bottom has the index 0.',
      (_, size = 0) => new Stack(emptySlots(size)),
    ),
    builtin(
      'push stack:stack value:any',
      'Adds value to the top of stack, and returns value.',
      (_, stack, value) => {
        stack.push(value);
        return value;
      },
      { ...STORING, accumulates: 'stack', merges: PUSHING, spans: [PUSHING_SPAN] },
    ),
    builtin(
      'pop stack:stack',
      'Removes the top element of stack and returns it, or returns () if stack is empty.',
      (_, stack) => stack.pop(),
      CHANGING,
    ),
    builtin(
      'unshift stack:stack value:any',
      'Adds value to the bottom of stack, so that every other index rises by one, and returns value.',
      (_, stack, value) => {
        stack.unshift(value);
        return value;
      },
      STORING,
    ),
    builtin(
      'index stack:stack position:int',
      'Returns the element of stack at position. A position outside the stack is an error.',
      (_, stack, position) => stack.get(position),
    ),
    builtin(
      'store stack:stack position:int value:any',
      'Replaces the element of stack at position with value, and returns value. A position outside the stack is an error.',
      (_, stack, position, value) => {
        stack.set(position, value);
        return value;
      },
      STORING,
    ),
    builtin('used stack:stack -> int', 'Returns the number of elements on stack.', (_, stack) => stack.size),
    builtin(
      'topidx stack:stack -> int',
      'Returns the index of the top element of stack, or -1 if it is empty.',
      (_, stack) => stack.size - 1,
    ),
    builtin(
      'clear stack:stack count:count -> int',
      'Removes count elements from the top of stack, or all if it has fewer, and returns 1.',
      (_, stack, count) => {
        stack.truncate(stack.size - count);
        return 1;
      },
      CHANGING,
    ),
    builtin(
      'shift stack:stack',
      'Removes the bottom element of stack and returns it, or () if there is none.',
      (_, stack) => stack.shift(),
      CHANGING,
    ),
    builtin(
      'assign stack:stack items:list',
      'Stores the elements of items in stack from index 0, growing it if need be. Returns stack.',
      (_, stack, items) => {
        for (let rest = items, position = 0; rest !== null; rest = rest.cdr, position++) {
          if (position < stack.size) stack.set(position, rest.car);
          else stack.push(rest.car);
        }
        return stack;
      },
      CHANGING,
    ),
    builtin('flatten stack:stack', 'Returns the elements of stack as a list, from the bottom up.', (_, stack) =>
      toList(stack.toArray()),
    ),
  ],
};
