/**
 * Builds only as much of a result as the program uses. When the list from `split` or `tokenize` is only ever indexed by
 * constants, the other pieces are not cut out and the search stops at the last one wanted. When the list from `match`
 * is only tested, the span is not worked out.
 */
import { pickPieces, pickWords } from '../../values/pieces';
import type { Pair, Value } from '../../values/values';
import { analyzeEach } from '../analyze';
import { checkedArgument } from '../builtin-call';
import { type Context, markOf } from '../context';
import type { Node } from '../node';
import type { Scope, Variable } from '../scope';
import { callOf } from './heads';

const ACCESSORS = ['car', 'cadr', 'caddr', 'cadddr', 'caddddr'];
const MOST_PIECES = 30;

/** Which elements of a list are looked at. */
export class Demand {
  /** A bit for each index. */
  wanted = 0;
  /** How many of the list's uses are by a constant index. */
  indexedUses = 0;
  /** The variable that it is bound to. Without one, it has just the one use. */
  holder: { variable: Variable; scope: Scope } | undefined;

  get isPartial(): boolean {
    const { holder, indexedUses } = this;
    if (!holder) return indexedUses === 1;
    return indexedUses === holder.variable.uses && !holder.variable.assigned && !holder.scope.framed;
  }
}

/** Notes the use, if `form` takes an element of its first argument by a constant index. */
export function noteIndexing(form: Pair, [items]: readonly Node[], context: Context): void {
  const demand = items?.demand;
  const [name, , position, ...extra] = (demand && callOf(form, ['nth', ...ACCESSORS], context)) ?? [];
  const index: Value | undefined =
    name === 'nth' ? position : position === undefined ? ACCESSORS.indexOf(name!) : undefined;
  if (!demand || typeof index !== 'number' || index < 0 || index >= MOST_PIECES || extra.length > 0) return;
  demand.wanted |= 1 << index;
  demand.indexedUses++;
}

function cutting(name: string, form: Pair, context: Context): Node {
  const args = analyzeEach(form.cdr, context);
  const demand = new Demand();
  const pick = name === 'split' ? pickPieces : pickWords;
  return {
    demand,
    expression(out) {
      const texts = out.operands(args).map((operand, index) => checkedArgument('string', index + 1, operand));
      const js = `${out.constant(pick, name)}(${texts.join(', ')}, ${demand.isPartial ? demand.wanted : -1})`;
      return { js, mark: markOf(context, name) };
    },
  };
}

/** A node for a call of `split` or `tokenize`, which will ask what is wanted of it. */
export function partialList(form: Pair, context: Context): Node | undefined {
  const call = callOf(form, ['split', 'tokenize'], context);
  return call?.length === (call?.[0] === 'split' ? 3 : 2) ? cutting(call![0], form, context) : undefined;
}

/** A node for a call of `match` or `matches`, which can also give just its truth. */
export function withQuickTruth(form: Pair, args: readonly Node[], whole: Node, context: Context): Node {
  const name = callOf(form, ['match', 'matches'], context)?.[0];
  if (!name) return whole;
  return {
    ...whole,
    truth(out) {
      const [regex, text] = out.operands(args);
      const js = `${checkedArgument('regex', 1, regex)}.pattern.test(${checkedArgument('string', 2, text)})`;
      return { js, type: 'bool', mark: markOf(context, name) };
    },
  };
}
