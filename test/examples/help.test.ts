import { LIB, shell, scratch } from '../support';

const MODULES = ['options', 'xmlquery', 'xmlsqlite'];
const COMMANDS =
  'cal cat chat echo filter fmt grep httpd logwatch mush notes rss transform view webhook xml2alist xml2buffer xml2sqlite'.split(
    ' ',
  );

test.each([...COMMANDS, ...MODULES])('%s answers --help', (name) => {
  expect(shell(`"${LIB}/${name}.munger" --help`)).toMatchObject({
    stdout: expect.stringMatching(new RegExp(`^usage: .*${name}`)),
    stderr: '',
    status: 0,
  });
});

test.each(MODULES)('%s says that it is a module, but not to a namesake that loads it', (name) => {
  expect(shell(`"${LIB}/${name}.munger"`)).toMatchObject({ stderr: expect.stringMatching(/is a module/), status: 2 });

  const cwd = scratch({ [`${name}.munger`]: `(next) (load (join "/" (libdir) "${name}.munger")) (print (next))` });
  expect(shell(`"${LIB}/../munger" ${name}.munger --help`, { cwd })).toMatchObject({ stdout: '--help', status: 0 });
});
