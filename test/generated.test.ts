// The files that scripts/generate.mjs writes: that they are fresh, and that the programs that read them agree.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FLAGS } from '../src/cli/flags';
import { ROOT, scratch, shell } from './support';
import { lacks } from './tools.mjs';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const [GLOBALS] = read('docs/reference.md').split('## The module ');

/** Each global name with its kind, as the reference lists them. */
const NAMES = [...GLOBALS.matchAll(/^- `\(([^ )]+).*?`(?: \*(.*?)\*)?\./gm)].map(([, name, kind = 'function']) => [
  name,
  kind,
]);
const TOKENS = [
  ...NAMES,
  ['-1.5e3', 'number'],
  ['42', 'number'],
  ['my_car', 'plain'],
  ['car2', 'plain'],
  ['<=>', 'plain'],
  ['$-1', 'field'],
  ['$user.keys.0', 'field'],
  ['${unit price}', 'field'],
];

test('no generated file is stale', () => {
  expect(shell('node scripts/generate.mjs --check', { cwd: ROOT })).toMatchObject({ stderr: '', status: 0 });
});

test.skipIf(lacks('mandoc'))('the manual page passes mandoc', () => {
  expect(shell('mandoc -T lint -W warning munger.1', { cwd: ROOT })).toMatchObject({ stdout: '', status: 0 });
});

test.skipIf(lacks('vim'))('Vim detects a script and gives each token its group', () => {
  const groups = {
    'special form': 'Form',
    macro: 'Macro',
    function: 'Function',
    number: 'Number',
    string: 'String',
    comment: 'Comment',
    field: 'Field',
    template: 'Template',
    pattern: 'Pattern',
  };
  const tokens = [
    ...TOKENS,
    [String.raw`"a\";\\"`, 'string'],
    ['`a\\`"{(car "}")};`', 'template'],
    ['r`\\`{"`', 'pattern'],
    ['car', 'function'],
    ['; "if', 'comment'],
    ['if', 'special form'],
  ];
  const cwd = scratch({
    tool: `#!/usr/bin/env munger\n${tokens.map(([token]) => `(${token})\n`).join('')}`,
    'probe.vim': `set runtimepath+=${join(ROOT, 'editors/vim')}
      syntax on
      edit tool
      call writefile(map(range(2, line('$')), 'synIDattr(synID(v:val, 2, 1), "name")'), 'groups')
      quit`,
  });
  const { stdout } = shell('vim -Nes -u NONE -i NONE -S probe.vim && cat groups', { cwd });
  expect(stdout).toBe(tokens.map(([, kind]) => `${groups[kind] ? `munger${groups[kind]}` : ''}\n`).join(''));
});

test('the TextMate patterns give each token one scope', () => {
  const scopes = {
    'special form': 'keyword.control',
    macro: 'keyword.other',
    function: 'support.function',
    number: 'constant.numeric',
    field: 'variable.other',
  };
  const rules = JSON.parse(read('editors/munger.tmLanguage.json')).patterns.filter(({ match }) => match);
  for (const [token, kind] of TOKENS) {
    const found = rules.filter(({ match }) => new RegExp(match).test(`(${token})`)).map(({ name }) => name);
    expect(found, token).toEqual(scopes[kind] ? [`${scopes[kind]}.munger`] : []);
  }
});

describe('completion', () => {
  test.each([
    ['-', FLAGS.map(({ flag }) => flag).join(' ')],
    ['--c', '--csv --comment --check'],
    ['-ne code --c', '--csv --comment --check'],
    ['--encoding = latin1 --cs', '--csv'],
    ['-ne --c', ''],
    ['script --c', ''],
    ['-- --c', ''],
  ])('bash: munger %s', (words, offered) => {
    const script = `source completions/munger.bash
      COMP_WORDS=(munger ${words}); COMP_CWORD=${words.split(' ').length}
      _munger; printf %s "\${COMPREPLY[*]}"`;
    expect(shell(script, { cwd: ROOT })).toMatchObject({ stdout: offered, stderr: '' });
  });

  test.skipIf(lacks('zsh'))('zsh completes a flag and a file on a terminal', () => {
    const cwd = scratch({
      'report.munger': '',
      '.zshrc': `fpath+=(${join(ROOT, 'completions')})
        autoload compinit; compinit -uD
        munger() { print -r -- "$@" > typed; exit }`,
      'drive.zsh': String.raw`zmodload zsh/zpty
        zpty user 'ZDOTDIR=$PWD TERM=vt100 zsh -di'
        zpty -w user $'munger -ne code --skip\trep\t'
        zpty -r user > /dev/null`,
    });
    expect(shell('zsh -f drive.zsh; cat typed', { cwd }).stdout).toBe('-ne code --skip-bad report.munger\n');
  });
});
