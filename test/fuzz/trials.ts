// Runs many small programs in one real command, which logs how each ended. A crash or a hang costs only a restart.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENV, MUNGER, scratch } from '../support';

/** FUZZ_SCALE makes the run longer. */
export const SCALE = Number(process.env.FUZZ_SCALE ?? 1);

/** A program that takes this long has hung. */
const PATIENCE = 40_000;
/** Long enough not to turn up among random bytes. */
const SEPARATOR = '\x01\x02 end of trial \x02\x01';

export const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** `(tick)` fails once a program has used its fuel, which ends the loops that are endless by rights. */
const driver = (log) => `
(setq trial_log (fd_dup (fd_open ${quoted(log)} "a") 200))
(defun tick () (when (< (dec trial_fuel) 0) (raise 'fuel "none left")) 1)
(defun trial_describe (value)
  (cond ((and (fixnump value) (not (eq value (digitize (stringify value))))) "internal error: a malformed fixnum")
        ((and (pairp value) (> (length value) 1000)) (repr (car value)))
        ((symbolp value) (concat "'" (repr value)))
        (1 (repr value))))
(defun trial (text)
  (setq trial_fuel 30)
  (fd_write trial_log
    (stringify
      (substring (try (stringify "value " (trial_describe (catch (load_string text "trial"))))
                      (lambda (kind detail) (stringify "error " (repr detail))))
                 0 300)
      "${SEPARATOR}")))
`;

/** What JavaScript says or leaves behind, where Munger should have spoken. */
const LEAKS = [
  /internal error/,
  /^value \(*(undefined|NaN|true|false|\[object)/,
  /\bundefined\b|\[object |\bNaN\b/,
  /too large \((?!invalid (string|array) length)/,
];

/** A `break` or `continue` outside a loop is an error that `try` lets through, so it ends the command. */
const STRAY_JUMP = /: (break|continue): not inside a loop/;

async function runUntilStopped(programs, prelude) {
  const folder = scratch({ log: '' });
  const [log, script] = [join(folder, 'log'), join(folder, 'trials.munger')];
  const trials = programs.map((program) => `(trial ${quoted(program)})`);
  writeFileSync(script, [driver(log), prelude, ...trials].join('\n'), 'latin1');
  const cwd = scratch({ a: 'one,1\ntwo,2\n' });
  // In a session of its own, it has no terminal to disturb.
  const errors = openSync(join(folder, 'errors'), 'a');
  const stdio = ['pipe', 'ignore', errors];
  const child = spawn(MUNGER, [script], { cwd, env: { ...ENV, HOME: cwd }, detached: true, stdio });
  closeSync(errors);
  child.stdin.on('error', () => {}).end('line one\n"two",\xff\n(3 4\n'.repeat(200), 'latin1');
  let [size, changed, hung] = [0, Date.now(), false];
  const watch = setInterval(() => {
    if (statSync(log).size > size) [size, changed] = [statSync(log).size, Date.now()];
    else if (Date.now() - changed > PATIENCE) hung = child.kill('SIGKILL');
  }, 250);
  const [status, signal] = await once(child, 'close');
  clearInterval(watch);
  const outcomes = readFileSync(log, 'latin1').split(SEPARATOR).slice(0, -1);
  if (outcomes.length === programs.length) return outcomes;
  const stderr = readFileSync(join(folder, 'errors'), 'latin1').slice(-4000);
  const last = stderr.match(/^.*(internal error|FATAL|Fatal|not inside a loop).*/gm)?.at(-1) ?? stderr.slice(-300);
  const ending = hung ? 'hang' : STRAY_JUMP.test(last) ? `error ${last}` : `crash (${signal ?? status}) ${last}`;
  return [...outcomes, ending];
}

/** For each program, `value …`, `error …`, `crash …` or `hang`. They share one interpreter until one ends it. */
export async function outcomesOf(programs, prelude = '') {
  const outcomes = [];
  while (outcomes.length < programs.length) {
    outcomes.push(...(await runUntilStopped(programs.slice(outcomes.length), prelude)));
  }
  return outcomes;
}

/** The programs that ended in neither a result nor a Munger error, each with what happened. */
export function faultsIn(programs, outcomes) {
  const isFault = (outcome) => !/^(value|error) /.test(outcome) || LEAKS.some((leak) => leak.test(outcome));
  return outcomes.flatMap((outcome, index) => (isFault(outcome) ? [`${programs[index]} => ${outcome}`] : []));
}
