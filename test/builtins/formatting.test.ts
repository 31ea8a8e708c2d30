import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { seeded } from '../random';
import { bytes, ENV, errors, evaluate, values } from '../support';

values({
  '(format "%-3s|%3s|%.1s|%s|%c%c|100%%" "a" 1.5 "xyz" (list 1) 65 "bc")': '"a  |1.5|x|(1)|Ab|100%"',
  '(format "%*d|%*d|%.*f" 3 1 -3 2 1 0.25)': '"  1|2  |0.2"',
  '(format "%x %ld %.1f" -1 (maxidx) (maxidx))': '"ffffffffffffffff 9223372036854775807 9223372036854775807.0"',
  '(format "%.2f %.0f %g %g %.1f" 2.675 0.5 999999.5 0 -0.0)': '"2.67 0 1e+06 0 -0.0"',
  '(printf "")': '1',
  [`(html_escape (concat "<&'>" (char 34)))`]: '"&lt;&amp;&#39;&gt;&quot;"',
  [`(list (shell_quote "") (getstring (concat "printf %s " (shell_quote "a'b $c *"))))`]: `("''" "a'b $c *")`,
});

errors({
  '(format "%d")': 'format: "%d" takes 1 value, got 0',
  '(printf "x" 1)': 'printf: "x" takes 0 values, got 1',
  '(format "%d" 1.5)': 'format: %d needs a fixnum, got 1.5',
  '(format "%f" "1")': 'format: %f needs a number, got "1"',
  '(format "%c" 256)': 'format: %c needs a string or a fixnum from 0 to 255, got 256',
  '(format "%q" 1)': 'format: "%q" is not a directive; write %% for a percent sign',
  '(format "5%")': 'format: the template ends inside "%"; write %% for a percent sign',
  '(format "%*d" 1000001 1)': 'format: the width and precision of "%*d" can be at most 1000000',
  '(shell_quote (char 0))': 'shell_quote: argument 1 must be a string without NUL',
});

test('printf agrees with the printf command', () => {
  const { below, pick } = seeded(1);
  const integer = () => {
    const text = `${pick([0, below(2000) - 1000, BigInt.asIntN(64, BigInt(below(2 ** 32)) ** 3n)])}`;
    return { literal: text, argument: text };
  };
  // The command reads long doubles, so it gets the exact value in hexadecimal.
  const real = () => {
    const sign = pick(['', '-']);
    const mantissa = pick([below(100), below(2 ** 26) * 2 ** 27 + below(2 ** 27)]);
    const exponent = pick([-below(8), -below(70), below(2000) - 1070]);
    return {
      literal: sign + (mantissa * 2 ** exponent).toExponential(),
      argument: `${sign}0x${mantissa.toString(16)}p${exponent}`,
    };
  };
  const cases = Array.from({ length: 3000 }, () => {
    const conversion = pick([...'diuxXoffeEgG']);
    const flags = [...('diu'.includes(conversion) ? '-+ 0' : '-+ 0#')].filter(() => below(4) === 0).join('');
    const size = pick(['', 1 + below(25)]) + pick(['', `.${below(4)}`, `.${below(20)}`, `.${below(130)}`]);
    return { directive: `%${flags}${size}${conversion}`, ...('diuxXo'.includes(conversion) ? integer() : real()) };
  });
  const template = cases.map(({ directive }) => `${directive}\n`).join('');
  const expected = execFileSync('printf', [template, ...cases.map(({ argument }) => argument)], { env: ENV });
  const { stdout, error } = evaluate(
    `(apply printf '("${template}" ${cases.map(({ literal }) => literal).join(' ')}))`,
  );
  expect(error).toBeUndefined();
  expect(stdout).toBe(expected.toString());
});

values({
  '(format "%-5s|%.3s|%4s|%3s|" "Åsa" "Zoëtrope" "北" "e\u0301")': '"Åsa  |Zoë|  北|  e\u0301|"',
  '(while (setq line (getline)) (setq last (format "%-4.2s|" line))) last': [bytes('a\néé\n'), '"éé  |"'],
});
