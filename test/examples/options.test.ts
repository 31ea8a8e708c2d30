import { munger, scratch } from '../support';

const cwd = scratch({
  'tool.munger': `
    (load (join "/" (libdir) "options.munger"))
    (setq options (parse_options "abw:s:" '("usage: tool [-ab] [-w n] [-s text]" "More help.")))
    (foreach (lambda (letter) (print letter "=" (lookup options letter) " ")) (keys options))
    (print (number_option options "w" 72 1) " " (last_option options "a" "b") " " (remaining_arguments))`,
});
const tool = (...args: string[]) => munger(['tool.munger', ...args], { cwd });

test.each([
  [[], '72 () ()'],
  [['-ab', 'x'], 'a=1 b=1 72 b ("x")'],
  [['-a', '-b', '-a'], 'b=1 a=1 72 a ()'],
  [['-w', '14', 'x', 'y'], 'w=14 14 () ("x" "y")'],
  [['-aw14'], 'a=1 w=14 14 a ()'],
  [['-s', '-a'], 's=-a 72 () ()'],
  [['-s', '', 'x'], 's= 72 () ("x")'],
  [['-a', '--', '-b', '--help'], 'a=1 72 a ("-b" "--help")'],
  [['-', '-a'], '72 () ("-" "-a")'],
  [['', 'x'], '72 () ("" "x")'],
])('reads %j', (args, stdout) => {
  expect(tool(...args)).toMatchObject({ stdout, stderr: '', status: 0 });
});

test.each([
  [['--all', '--width', '9', 'x'], '(("a" 1) ("all" 1) ("w" "9") ("width" "9"))("x")'],
  [['--width=a=b', '--color', '--depth='], '(("w" "a=b") ("width" "a=b") ("color" 1) ("depth" ""))()'],
  [['-e1', '--tint', 'x', '-e', '2'], '(("tint" 1) ("e" ("1" "2")))("x")'],
  [['--tint=red'], '(("tint" "red"))()'],
  [['x', '-a', '-', '--depth', '2', 'y', '--', '-w'], '(("a" 1) ("all" 1) ("depth" "2"))("x" "-" "y" "-w")'],
  [['x', 'y'], '()("x" "y")'],
  [['--all=1'], 'usage -e: option --all takes no value\nusage'],
  [['x', '--depth'], 'usage -e: missing value for option --depth\nusage'],
])('takes long options, and options after operands: %j', (args, stdout) => {
  const parse = `(parse_options "aw:e:" '("usage") '("all" "a") '("width" "w") '(repeats "e") "color" "tint::" "depth:" 'anywhere)`;
  const program = `(require "options") (try (print (pairs ${parse}) (remaining_arguments)) (lambda (kind why) (print kind " " why)))`;
  expect(munger(['-e', program, '--', ...args])).toEqual({ stdout, stderr: '', status: 0 });
});

test('operands are moved behind the options', () => {
  const program = `(require "options") (parse_options "w:" '("usage") 'anywhere) (print (arguments) (next))`;
  expect(munger(['-e', program, 'a', '-w', '1', 'b']).stdout).toBe('("-w" "1" "a" "b")a');
});

test.each(['("width" "w:")', '("width" "x")', '("w" "width")', '("--width" "w")', '("width:" "w")', 'other'])(
  '%s is no setting',
  (setting) => {
    const { stderr } = munger(['-e', `(require "options") (parse_options "w:" '("usage") '${setting})`]);
    expect(stderr).toContain(`${setting} is not a setting`);
  },
);

test('help explains a module that has not been required', () => {
  const { stdout } = munger(['-e', "(help 'number_option) (help 'xml)"]);
  expect(stdout).toMatch(
    /^After \(require "options"\):\n\(number_option options key default least\)\n[^]*\(read_xml file\)/,
  );
});

test('--help prints the help', () => {
  expect(tool('-a', '--help')).toMatchObject({ stdout: 'usage: tool [-ab] [-w n] [-s text]\nMore help.\n', status: 0 });
});

test.each([
  [['-az'], 'unknown option -z'],
  [['-:'], 'unknown option -:'],
  [['--wide'], 'unknown option --wide'],
  [['-w'], 'missing value for option -w'],
  [['-w', '0'], 'option -w needs a whole number from 1 up, not "0"'],
  [['-w7x'], 'option -w needs a whole number from 1 up, not "7x"'],
])('refuses %j', (args, message) => {
  expect(tool(...args)).toMatchObject({ stderr: `tool: ${message}\nusage: tool [-ab] [-w n] [-s text]\n`, status: 2 });
});
