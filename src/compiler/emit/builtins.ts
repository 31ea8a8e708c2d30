/** Calls of built-in functions: by a span form if one fits, else by the inline form, else by the body. */
import type { Parameter } from '../../runtime/declare';
import { Fate } from '../../runtime/fate';
import { Effect, Holds, type Namer, REVEALS_GLOBALS, type SpanForm } from '../../runtime/traits';
import { intern } from '../../values/values';
import { markOf, type Node } from '../tree/node';
import { checkedArgument, heeded } from './checks';
import { type Emitter, into, type Writers } from './emitter';
import { emitExits } from './exits';
import { siteAt } from './late';
import type { Fragment } from './lines';
import { makeAllValues, revealingCall, revealingGlobals } from './regions';

type Call = Node<'builtin'>;

function checkedArguments({ intrinsic }: Call, values: readonly Fragment[]): string[] {
  const { parameters, rest } = intrinsic.signature;
  const check = ({ type }: Parameter, index: number): string =>
    checkedArgument(type, index + 1, values[index], intrinsic.declaration.isModern);
  const args = parameters.map((parameter, index) => (index < values.length ? check(parameter, index) : 'undefined'));
  const more = rest ? values.slice(parameters.length).map((_, index) => check(rest, parameters.length + index)) : [];
  return rest ? [...args, `[${more.join(', ')}]`] : args;
}

function ordinaryCall(out: Emitter, node: Call, operands: readonly Fragment[]): Fragment {
  const { at, intrinsic } = node;
  const { declaration, signature, effects, seesScope, name } = intrinsic;
  const { fails, passesResult } = declaration;
  const mark = markOf(at, node.name, fails || passesResult ? node.fate : undefined);
  const values = operands.map((operand) => out.made(operand));
  const inline = at.vm.optimizes ? declaration.inline?.(values) : undefined;
  if (inline) return { js: inline.js, type: inline.type, mark };
  const here = seesScope ? [`${siteAt(out, at)}.here(${out.frame(at.scope)})`] : [];
  const js = `${out.constant(declaration.body, name)}(${['vm', ...here, ...checkedArguments(node, values)].join(', ')})`;
  const isHeeded = fails && !((node.fate ?? Fate.Used) & Fate.Used);
  const call = {
    js: isHeeded
      ? heeded(
          out,
          intrinsic,
          values.map(({ js }) => js),
          js,
        )
      : js,
    type: signature.result,
    mark,
  };
  const result = effects & REVEALS_GLOBALS ? revealingCall(out, call) : call;
  if (!(effects & Effect.Extends)) return result;
  const kept = out.keep(result);
  emitExits(out, at, kept.js);
  return kept;
}

/** For a built-in that gives lines, when there are no more in the block. */
function refill(out: Emitter, node: Call, operands: readonly Fragment[], result: string): void {
  const { declaration, name } = node.intrinsic;
  makeAllValues(out);
  const args = ['vm', ...checkedArguments(node, operands)].join(', ');
  const js = `${result} = ${out.constant(declaration.lines!.refill, `${name}_refill`)}(${args});`;
  revealingGlobals(out, () => out.line(js, markOf(node.at, node.name)));
}

function spanCall(
  out: Emitter,
  node: Call,
  forms: readonly SpanForm[],
  seen: Fragment[],
  operands: Fragment[],
): Fragment {
  const { declaration, signature, name } = node.intrinsic;
  const namer: Namer = (object, hint = `${name}_span`) => out.constant(object, hint);
  const result = out.temporary(forms.reduce((holds, { gives }) => holds | gives, Holds.Value));
  const choice = forms
    .map((form) => form.write(seen, namer, node.at.vm, declaration.isModern))
    .reduceRight(
      (rest, { conditions, js }) => (conditions?.length ? `${conditions.join(' && ')} ? ${js} : ${rest}` : js),
      'undefined',
    );
  out.line(`${result.js} = ${choice};`, markOf(node.at, node.name));
  if (!forms.some(({ isCertain }) => isCertain))
    out.block(`if (${result.js} === undefined)`, () => {
      if (declaration.lines) return refill(out, node, operands, result.js);
      const { js, mark } = ordinaryCall(out, node, operands);
      out.line(`${result.js} = ${js};`, mark);
    });
  if (result.holds) out.line(`${result.js}_start = found.start; ${result.js}_end = found.end;`);
  return signature.result === 'bool' ? { js: result.js, type: 'bool' } : { ...result, type: signature.result };
}

function bestCall(out: Emitter, node: Call): Fragment {
  const { spans, spansSee = [] } = node.intrinsic.declaration;
  const operands = out.operands(node.parts);
  if (node.reversed) operands.reverse();
  if (!spans || !out.holdsSpans) return ordinaryCall(out, node, operands);
  const globals = spansSee.map((name) => out.cachedCells.get(node.at.vm.globals.cell(intern(name)))?.held);
  const seen = [...globals.map((held) => held ?? { js: 'undefined' }), ...operands];
  const forms = spans.filter((form) => form.fits(seen));
  return forms.length > 0 ? spanCall(out, node, forms, seen, operands) : ordinaryCall(out, node, operands);
}

export const builtinWriters: Writers<'builtin'> = {
  builtin: {
    expression(out, node) {
      const kept = out.keptCalls.get(node.repeats ?? node);
      if (!kept) return bestCall(out, node);
      if (!node.repeats) out.deliver(bestCall(out, node), into(kept));
      return { ...kept, simple: 'variable' };
    },
  },
};
