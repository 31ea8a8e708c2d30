import { LIB, shell, scratch } from '../support';

const cwd = scratch({ lines: 'one\r\n\ntwo\n', unfinished: 'a\0b\nno newline', empty: '' });
const cat = (args: string) => shell(`"${LIB}/cat.munger" ${args}`, { cwd, input: 'piped\n' });

test.each(['', '-n', 'lines - empty unfinished', '-n unfinished empty lines -', '-n absent lines'])(
  'cat %s prints what the system cat prints',
  (args) => {
    const { stdout, status } = shell(`cat ${args}`, { cwd, input: 'piped\n' });
    expect(cat(args)).toMatchObject({ stdout, status });
  },
);

test('numbers outgrow their column', () => {
  expect(shell(`seq 1000000 | "${LIB}/cat.munger" -n | tail -2`).stdout).toBe('999999\t999999\n1000000\t1000000\n');
});

test('answers --help and refuses an unknown option', () => {
  expect(cat('--help')).toMatchObject({ stdout: expect.stringMatching(/^usage: cat /), status: 0 });
  expect(cat('-z')).toMatchObject({ stderr: expect.stringMatching(/^cat: unknown option -z\n/), status: 2 });
});
