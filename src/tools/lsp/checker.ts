/** Finds the errors and warnings of documents in a fork, so that no request waits for that and no text can hang the server. */
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { type Diagnostic as Problem, DiagnosticSeverity } from 'vscode-languageserver/node';
import { Input } from '../../io/input';
import { orFault } from '../../os/addon';
import { childCalls, waitForChild } from '../../os/children';
import { SIGNALS } from '../../os/constants';
import { close, writeAll } from '../../os/descriptors';
import { fromBytes, processCalls } from '../../os/process';
import { sendSignal } from '../../os/signals';
import type { Diagnostic } from '../../runtime/diagnostic';
import type { Source } from '../../syntax/place';
import { Tokenizer } from '../../syntax/tokens';
import { Outline, Outlines } from '../outline';
import { firstToken, rangeIn, type Stretch } from './positions';
import { Workspace } from './workspace';

export type Check = (source: Source, outlines: Outlines) => Diagnostic[];

interface Order {
  readonly uri: string;
  /** All that are open. */
  readonly documents: readonly (readonly [uri: string, text: string])[];
}

/** A text says why there is no list. */
type Outcome = Problem[] | string;

const MOST_PROBLEMS = 500;
const MOST_SECONDS = 10;

/** An unbound function is marked by its name, and a long form by its first line. */
function stretchOf(text: string, { rule, place }: Diagnostic): Stretch {
  const { offset, end } = place!;
  const name = rule === 'unbound-name' && firstToken(text, offset);
  if (name) return name;
  const whole = text.slice(offset, end ?? new Tokenizer(text, offset).next()?.end);
  return { start: offset, end: offset + /^[^\r\n]*/.exec(whole)![0].length };
}

function problemsIn(file: Outline, diagnostics: readonly Diagnostic[]): Problem[] {
  const own = diagnostics.filter(({ place }) => place?.source.name === file.source.name).slice(0, MOST_PROBLEMS);
  const problems = own.map((each) => ({
    range: rangeIn(file, stretchOf(file.source.text, each)),
    severity: each.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: each.rule,
    source: 'munger',
    message: fromBytes(each.fix ? `${each.message}; ${each.fix}` : each.message),
  }));
  return [...new Map(problems.map((each) => [JSON.stringify(each), each])).values()];
}

/** Orders and outcomes are lines of JSON. */
function takeOrders(fd: number, check: Check): void {
  const workspace = new Workspace();
  for (let input = new Input(fd, 'the server'), line; (line = input.readLine()) !== '';) {
    const { uri, documents } = JSON.parse(fromBytes(line)) as Order;
    let outcome: Outcome;
    try {
      workspace.closeAll();
      for (const [each, text] of documents) workspace.update(each, text);
      const file = workspace.fileAt(uri)!;
      outcome = problemsIn(file, check(file.source, workspace.outlines));
    } catch (thrown) {
      outcome = (thrown as Error).message;
    }
    writeAll(fd, Buffer.from(`${JSON.stringify(outcome)}\n`));
  }
}

export class Checker {
  private fork: { readonly pid: number; readonly socket: Socket } | undefined;
  private answer: (outcome: Outcome) => void = () => {};

  constructor(private readonly check: Check) {}

  /** One at a time. */
  async carryOut(order: Order): Promise<Outcome> {
    const timer = setTimeout(() => this.abandon(`it took over ${MOST_SECONDS} seconds`), 1000 * MOST_SECONDS);
    try {
      (this.fork ??= this.start()).socket.write(`${JSON.stringify(order)}\n`);
      return await new Promise((resolve) => (this.answer = resolve));
    } catch (thrown) {
      return (thrown as Error).message;
    } finally {
      clearTimeout(timer);
    }
  }

  private start(): Checker['fork'] & object {
    const ends = new Int32Array(2);
    orFault(childCalls().socketpair(ends), 'cannot make a socket');
    const pid = childCalls().fork();
    close(ends[pid === 0 ? 0 : 1]);
    if (pid === 0) {
      try {
        childCalls().die_with_parent();
        takeOrders(ends[1], this.check);
      } finally {
        processCalls().exit(0);
      }
    }
    if (pid < 0) close(ends[0]);
    const fork = { pid: orFault(pid, 'cannot fork'), socket: new Socket({ fd: ends[0] }) };
    const ended = (): unknown => this.fork === fork && this.abandon('the process that checks has ended');
    createInterface(fork.socket.on('close', ended))
      .on('line', (line) => this.answer(JSON.parse(line)))
      .on('error', ended);
    return fork;
  }

  private abandon(cause: string): void {
    const { pid, socket } = this.fork!;
    this.fork = undefined;
    socket.destroy();
    sendSignal(pid, SIGNALS.SIGKILL);
    waitForChild(pid);
    this.answer(cause);
  }
}
