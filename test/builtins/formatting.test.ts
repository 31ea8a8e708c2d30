import { errors, values } from '../support';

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
