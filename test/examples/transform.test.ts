import { LIB, scratch, shell } from '../support';

const TRANSFORM = `"${LIB}/transform.munger"`;
const run = (script: string) => shell(script, { cwd: scratch({ a: 'one one\n\ntwo', 'x\\b': 'one\n', empty: '' }) });

test('applies the rules in order to every match of every file', () => {
  const result = run(`${TRANSFORM} 'o(n)e' '\\1' 'n$' N -- a empty 'x\\b' && cat a 'x\\b'`);
  expect(result).toMatchObject({ stdout: 'n N\n\ntwoN\n', stderr: '', status: 0 });
});

test('leaves alone a file with no change', () => {
  expect(run(`touch -d @5 a; ${TRANSFORM} zzz y -- a; stat -c %Y a`).stdout).toBe('5\n');
});

test('reports a missing file and goes on', () => {
  const result = run(`${TRANSFORM} one 1 -- absent a; echo $?; head -1 a`);
  expect(result).toMatchObject({ stdout: '1\n1 1\n', stderr: 'transform: absent: No such file or directory\n' });
});

test.each(['', 'one', 'one 1', 'one 1 --', 'one -- a', '"(" x -- a'])('refuses the arguments %s', (args) => {
  expect(run(`${TRANSFORM} ${args}`)).toMatchObject({ stderr: expect.stringMatching(/^transform: /), status: 2 });
});

test('answers --help', () => {
  expect(run(`${TRANSFORM} --help`)).toMatchObject({ stdout: expect.stringMatching(/^usage: transform /), status: 0 });
});
