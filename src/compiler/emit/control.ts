/** Sequences, conditionals, and the forms that catch something or clean up. */
import { CaughtErrors } from '../../runtime/caught-errors';
import { Conclusion, isError } from '../../runtime/errors';
import type { Interpreter } from '../../runtime/interpreter';
import type { Value } from '../../values/values';
import { beginExtent } from '../code/frames';
import { markOf, type Node } from '../tree/node';
import { type Destination, DISCARD, type Emitter, into, truthOf, type Writers } from './emitter';

/** The handler's arguments. What is no error goes on its way. */
function caught(vm: Interpreter, thrown: unknown): [kind: Value, detail: Value] {
  if (!isError(thrown)) throw thrown;
  return vm.state(CaughtErrors).note(thrown);
}

/** Inside a `try`, a value is no longer in tail position. */
function emitTry(out: Emitter, node: Node, destination: Destination): void {
  out.block('try', () => out.emit(node, { ...destination, tailOf: undefined }));
}

/** A `throw` is made an exception here, so that it can be told from the other jumps. */
function emitConcluding(out: Emitter, { parts: [body, cleanUp], at }: Node, destination: Destination): void {
  const ending = out.keep(out.literal(Conclusion.LeftEarly)).js;
  const result = out.temporary();
  const concludes = [...(destination.concludes ?? []), { at, ending }];
  out.block('try', () => {
    out.line('vm.stack.checkHeadroom();', markOf(at));
    out.withTargets({ throw: undefined }, () => out.emit(body, { ...into(result), concludes }));
    out.line(`${ending} = ${Conclusion.Complete};`);
  });
  out.nextBlock('catch (thrown)', () => {
    out.line(`if (!(thrown instanceof Jump) || thrown.kind === "throw") ${ending} = ${Conclusion.Failed};`);
    out.line('throw thrown;');
  });
  out.nextBlock('finally', () => {
    out.line(`const ending = ${ending};`);
    out.emit(cleanUp, DISCARD);
  });
  out.deliver(result, destination);
}

function emitIf(out: Emitter, { parts: [test, ...branches] }: Node, destination: Destination): void {
  const needsValue = destination.to !== 'discard' && branches.some(({ kind }) => kind === 'tested');
  const tested = needsValue ? out.testAndKeep(test) : out.fragment(test);
  const branch = (node: Node, truth: number) => (): void => {
    if (node.kind !== 'tested') out.emit(node, destination);
    else if (needsValue) out.deliver(tested.type === 'bool' ? out.literal(truth) : tested, destination);
  };
  out.branch(truthOf(tested), branch(branches[0], 1), branch(branches[1], 0));
}

type Kinds = 'constant' | 'failure' | 'sequence' | 'if' | 'tested';
type Guarding = 'catch' | 'protect' | 'ending' | 'try' | 'caught' | 'dynamicLet' | 'dynamicExtent';

export const controlWriters: Writers<Kinds | Guarding> = {
  constant: { expression: (out, { value }) => out.literal(value) },
  failure: {
    expression: (out, { message, usage, at }) => ({
      js: `fail(${out.literal(message).js}${usage ? `, ${out.literal(usage).js}` : ''})`,
      mark: markOf(at),
    }),
  },
  sequence: {
    statement: (out, { parts }, destination) =>
      parts.forEach((part, index) => out.emit(part, index === parts.length - 1 ? destination : DISCARD)),
  },
  if: { statement: emitIf },
  // What it is a part of writes it.
  tested: { statement() {} },
  catch: {
    statement(out, { parts: [body] }, outer) {
      const destination = { ...outer, tailOf: undefined };
      out.block('try', () =>
        out.leavable('caught', destination, (target) =>
          out.withTargets({ throw: target }, () => out.emit(body, destination)),
        ),
      );
      out.nextBlock('catch (jump)', () => {
        out.line('if (!(jump instanceof Jump) || jump.kind !== "throw") throw jump;');
        out.deliver({ js: 'jump.value', simple: 'fixed' }, destination);
      });
    },
  },
  protect: {
    statement(out, node, destination) {
      const [body, cleanUp] = node.parts;
      if (node.knowsEnding) return emitConcluding(out, node, destination);
      out.block('try', () => {
        out.line('vm.stack.checkHeadroom();', markOf(node.at));
        out.emit(body, { ...destination, tailOf: undefined });
      });
      out.nextBlock('finally', () => out.emit(cleanUp, DISCARD));
    },
  },
  ending: { expression: () => ({ js: 'ending' }) },
  try: {
    statement(out, { parts: [body, handler] }, destination) {
      emitTry(out, body, destination);
      out.nextBlock('catch (thrown)', () => {
        out.line(`const problem = ${out.constant(caught, 'caught')}(vm, thrown);`);
        out.emit(handler, destination);
      });
    },
  },
  caught: { expression: (_, { index }) => ({ js: `problem[${index}]` }) },
  dynamicLet: {
    statement(out, { parts: [value, body], cell: global }, destination) {
      const cell = out.cell(global);
      const operand = out.value(value);
      const saved = out.keep({ js: `${cell}.value` });
      out.line(`${cell}.set(${operand.js});`);
      emitTry(out, body, destination);
      out.nextBlock('finally', () => out.line(`${cell}.set(${saved.js});`));
    },
  },
  dynamicExtent: {
    statement(out, { parts: [body], scope }, destination) {
      const begin = out.constant(beginExtent, 'beginExtent');
      const end = out.keep({ js: `${begin}(${out.constant(scope, 'scope')}, ${out.frame(scope)})` });
      emitTry(out, body, destination);
      out.nextBlock('finally', () => out.line(`${end.js}();`));
    },
  },
};
