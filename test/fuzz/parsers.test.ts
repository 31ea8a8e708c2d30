// Feeds generated and damaged text to each parser. The only outcomes allowed are a result and a Munger error.
import { expect, test } from 'vitest';
import { dial, READY, startServer } from '../servers';
import { seeded } from '../random';
import { munger, MUNGER, scratch } from '../support';
import * as grammars from './grammars';

/** FUZZ_SCALE makes the run longer: it is the number of rounds, each with its own seed. */
const SEEDS = Array.from({ length: Math.ceil(Number(process.env.FUZZ_SCALE ?? 1)) }, (_, index) => index + 1);

/** How a JavaScript exception shows in a message. */
const ESCAPED = /internal error|result is too large|out of stack/;

function samples(grammar, count, seed) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => grammars.sample(grammar, random));
}

/** Evaluates `form` in one process with `text` bound to each input. Gives "ok" or the error's message for each. */
function outcomes(inputs, form, setup) {
  const program = `${setup}
    (defun attempt (text) ${form} "ok")
    (while (setq line (getline))
      (println (base64_encode (try (attempt (base64_decode (chomp line))) (lambda (kind detail) (stringify detail)))))
      (flush_stdout))`;
  const input = inputs.map((text) => `${btoa(text)}\n`).join('');
  const { stdout, stderr, status } = munger(['-e', program], { input });
  const results = stdout.split('\n').slice(0, -1).map(atob);
  expect({ status, stderr, stoppedAt: inputs[results.length] }).toEqual({ status: 0, stderr: '' });
  return results;
}

const MATCH = `
  (letn ((parts (split (char 10) text 2)) (subject (join "" "" (cdr parts))))
    (for (flags 0 3)
      (let ((rx (regcomp (car parts) (% flags 2) 0 (/ flags 2))))
        (when (stringp rx) (raise 0 rx))
        (unless (eq (not (match rx subject)) (not (matches rx subject))) (raise 0 "internal error: matchers differ"))
        (substitute rx (car parts) subject 0))))`;

const PARSERS = [
  { name: 'regex', count: 1200, form: MATCH },
  {
    name: 'perl',
    count: 1200,
    form: `(letn ((parts (split (char 10) text 2)) (subject (join "" "" (cdr parts))) (rx (regex (car parts))))
      (unless (eq (capture rx subject 0) (car (or (find_all rx subject) '(())))) (raise 0 "internal error: matchers differ"))
      (gsub rx "\\1" subject))`,
  },
  {
    name: 'csv',
    count: 4000,
    form: '(foreach (lambda (mark) (with_input_string text (while (csv_read mark)))) \'("," ";"))',
  },
  { name: 'json', count: 8000, form: '(json_decode (json_encode (json_decode text)))' },
  {
    name: 'format',
    count: 4000,
    form: `(foreach (lambda (value) (apply format (cons text (mapcar (lambda (_) value) (cdr (split "%" text))))))
                    (list 65 (- -1 (maxidx)) -0.5 1e308 5e-324 "text"))`,
  },
  {
    name: 'xml',
    count: 4000,
    // The parser's own report ends the program. Any other error is a fault in the parser.
    setup: '(require "xml") (defun xml_fail_at (line cause) (throw cause))',
    form: '(let ((root (catch (with_input_string text (read_xml "-"))))) (when (stringp root) (raise 0 "refused")))',
    refusal: /refused$/,
  },
  {
    name: 'mush',
    count: 4000,
    setup: '(require "mush_parse")',
    form: `(unless (eq (car (parse_line text)) 'parsed) (raise 0 "refused"))`,
    refusal: /refused$/,
  },
];

test.each(SEEDS.flatMap((seed) => PARSERS.map((parser) => ({ ...parser, seed }))))(
  '$name, seed $seed',
  ({ name, count, form, setup = '', refusal = /./, seed }) => {
    const inputs = samples(grammars[name], count, seed);
    const results = outcomes(inputs, form, setup).map((outcome, index) => ({ outcome, input: inputs[index] }));
    const failures = results.filter(({ outcome }) => outcome !== 'ok');
    expect(failures.filter(({ outcome }) => ESCAPED.test(outcome) || !refusal.test(outcome)).slice(0, 5)).toEqual([]);
    // Both paths were exercised.
    expect(failures.length).toBeGreaterThan(count / 50);
    expect(count - failures.length).toBeGreaterThan(count / 50);
  },
);

test.each(SEEDS)('the layout of a --csv file, seed %i', (seed) => {
  for (const input of samples(grammars.csv, 15, seed)) {
    const { stderr, status } = munger(['--csv', '-pe', '(field 1)', 'table'], { cwd: scratch({ table: input }) });
    expect({ input, status, stderr }).toMatchObject({ status: stderr && status ? 1 : 0 });
    expect(stderr, JSON.stringify(input)).not.toMatch(ESCAPED);
  }
});

test.each(SEEDS)('http, seed %i', async (seed) => {
  const options = `(list (list "ready" ${READY}) '("max_header" 2000) '("max_body" 2000))`;
  const program = `(http_serve 0 json_encode ${options})`;
  const { port, complaints } = await startServer([MUNGER, '--encoding', 'utf-8', '-e', program]);
  const statuses = new Set();
  for (const request of samples(grammars.http, 1500, seed)) {
    const { socket, closed } = dial(port, request);
    let hung = false;
    socket.end().setTimeout(10_000, () => ((hung = true), socket.destroy()));
    const answer = await closed;
    expect({ request, answer, stderr: complaints(), hung }).toEqual({
      request,
      hung: false,
      answer: expect.stringMatching(/^(HTTP\/1\.1 (?!500)\d{3} |$)/),
      stderr: '',
    });
    statuses.add(answer.slice(9, 12));
  }
  expect([...statuses]).toEqual(expect.arrayContaining(['200', '400', '413']));
  expect(await dial(port, 'GET / HTTP/1.0\r\n\r\n').closed).toMatch(/^HTTP\/1\.1 200/);
});
