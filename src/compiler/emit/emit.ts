/** From a tree to the JavaScript of a whole function, of a form, or of a built-in that is called as a value. */
import { Fate } from '../../runtime/fate';
import type { Intrinsic } from '../code/intrinsic';
import { argumentRange, type Lambda } from '../code/lambda';
import type { Spot } from '../code/site';
import type { Assembly } from '../link';
import type { Exit } from '../tree/exit';
import type { Node } from '../tree/node';
import { chainOf, javascriptName, type Scope } from '../tree/scope';
import type { Unit } from '../tree/unit';
import { builtinWriters } from './builtins';
import { callWriters } from './calls';
import { checkedArgument, heeded } from './checks';
import { controlWriters } from './control';
import { asValue, Emitter, type Writers } from './emitter';
import { exitWriters } from './exits';
import { lateWriters } from './late';
import { Lines } from './lines';
import { loopWriters } from './loops';
import { regionWriters } from './regions';
import { variableWriters } from './variables';

const WRITERS: Writers = {
  ...controlWriters,
  ...variableWriters,
  ...exitWriters,
  ...loopWriters,
  ...builtinWriters,
  ...callWriters,
  ...lateWriters,
  ...regionWriters,
};

/**
 * `opening` starts the function, in parentheses so that V8 parses it only once, and checks its arguments.
 * `closing` follows it, and returns what the linker hands back.
 */
function assemble(out: Lines, opening: readonly string[], closing: readonly string[] = []): Assembly {
  const constants = [...out.constants.values()].map((name, index) => `${name} = constants[${index}]`);
  const before = [`'use strict';${constants.length > 0 ? ` const ${constants.join(', ')};` : ''}`, ...opening];
  return {
    text: [...before, ...out.lines, '});', ...closing].join('\n'),
    marks: [...Array<undefined>(before.length), ...out.marks],
    constants: [...out.constants.keys()],
  };
}

/** The frames around the unit that it uses, from the expression for the innermost, and its temporaries. */
function declarations(out: Emitter, outer: Scope | null, innermost: string): string[] {
  const chain = chainOf(outer);
  const reached = chain.slice(0, chain.findLastIndex((scope) => out.outerScopes.has(scope)) + 1);
  const frames = reached.map(
    (scope, index) => `  const ${out.frame(scope)} = ${index === 0 ? innermost : `${out.frame(chain[index - 1])}.up`};`,
  );
  const temporaries = out.declared.map((holds, index) => {
    const name = `t${index + 1}`;
    return holds ? `${name}, ${name}_start = 0, ${name}_end = 0` : name;
  });
  // `r` is for a result within one expression.
  return [...frames, `  let ${['r', ...temporaries].join(', ')};`];
}

/** `top` is the function's own scope, within the tree. `epoch` is that of its globals. */
export function emitFunction(tree: Node, top: Node<'scope'>, lambda: Lambda, unit: Unit, epoch: number): Assembly {
  const { globals, scope: outer } = lambda.around;
  const { required, variadic, reentered, bounces } = top.exit!;
  const out = new Emitter(unit, WRITERS, epoch, false);
  const args = lambda.parameters.names.map((_, index) => (reentered ? `arg${index + 1}` : top.scope.all[index].js));
  const list = args.map((js, index) => (index === required ? `, ...${js}` : `, ${js}`)).join('');
  const [least, most] = argumentRange(lambda.parameters);
  out.parameters = args;
  for (const js of args.slice(least, required)) out.line(`${js} ??= null;`);
  if (variadic) out.line(`${args[required]} = toList(${args[required]});`);
  out.emit(tree, { to: 'return', tailOf: top.exit });

  const js = `${javascriptName(lambda.name)}$`;
  const self = out.constant(lambda, 'lambda');
  const isWrong =
    least === most
      ? `arguments.length !== ${least + 1}`
      : `arguments.length <= ${least}${variadic ? '' : ` || arguments.length > ${most + 1}`}`;
  const checkCount = `if (${isWrong}) wrongCount(${self}, ${least}, ${most}, arguments.length - 1);`;
  const opening = [
    `const ${js} = (function (self${list}) {`,
    `  ${checkCount}`,
    `  if (${out.constant(globals, 'globals')}.epoch !== ${epoch}) return ${self}.runAfresh(self${list});`,
    ...declarations(out, outer, 'self.env'),
  ];
  const run = bounces ? `function (self${list}) { ${checkCount} return land(${js}(self${list})); }` : js;
  return assemble(out, opening, [`return { run: ${run}, step: ${js} };`]);
}

export function emitForm(tree: Node, boundary: Exit, spot: Spot, unit: Unit, epoch: number): Assembly {
  const out = new Emitter(unit, WRITERS, epoch, !spot.runsOnce);
  out.exits.set(boundary, { label: '', destination: { to: 'return' } });
  out.emit(tree, { to: 'return' });
  return assemble(out, ['return (function (env) {', ...declarations(out, spot.scope, 'env')]);
}

/** `here` is the scope that it sees, if it sees one. */
export function emitEntry(intrinsic: Intrinsic, here: object): Assembly {
  const { name, signature, declaration } = intrinsic;
  const { parameters, required, most, rest, sees, result } = signature;
  const out = new Lines();
  const args = parameters.map(({ type }, index) => {
    const checked = checkedArgument(type, index + 1, { js: `arg${index}` }, declaration.isModern);
    return index < required ? checked : `arg${index} === undefined ? undefined : ${checked}`;
  });
  if (sees) args.unshift(out.constant(here, 'here'));
  if (rest)
    args.push(
      `rest.map((arg, index) => ${checkedArgument(rest.type, `index + ${parameters.length + 1}`, { js: 'arg' }, declaration.isModern)})`,
    );
  const js = `${out.constant(declaration.body, name)}(${['vm', ...args].join(', ')})`;
  const { fails, passesResult } = declaration;
  const given = parameters.map((_, index) => `arg${index}`);
  const value = asValue({ js: fails ? heeded(out, intrinsic, given, js) : js, type: result });
  out.line(`return ${value.js};`, { place: undefined, fate: fails || passesResult ? Fate.Returned : Fate.Used });
  const callee = out.constant(intrinsic, 'intrinsic');
  const names = ['self', ...given, ...(rest ? ['...rest'] : [])];
  return assemble(out, [
    `return (function (${names.join(', ')}) {`,
    `  const count = arguments.length - 1;`,
    `  if (count < ${required} || count > ${most}) wrongCount(${callee}, ${required}, ${most}, count);`,
  ]);
}
