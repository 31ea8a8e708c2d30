// Vim's syntax file and its detection of Munger files. The tokens follow src/syntax/reader.ts.
import { namesOfKind, NOTICE } from './entries.mjs';

const NAMES_PER_LINE = 8;
const GROUP_OF_KIND = { 'special form': 'mungerForm', macro: 'mungerMacro', function: 'mungerFunction' };

/** A bar would end the keyword command, so a name that has one is a pattern. */
function nameLines(group, names) {
  const words = names.filter((name) => !name.includes('|'));
  const lines = [];
  while (words.length > 0) lines.push(`syntax keyword ${group} ${words.splice(0, NAMES_PER_LINE).join(' ')}`);
  const barred = names.filter((name) => name.includes('|'));
  return [...lines, ...barred.map((name) => String.raw`syntax match ${group} "\V\<${name}\>"`)];
}

export function vimSyntax({ entries }) {
  const names = Object.entries(GROUP_OF_KIND).flatMap(([kind, group]) => nameLines(group, namesOfKind(entries, kind)));
  return String.raw`" ${NOTICE}
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax iskeyword @,48-57,_,.,-,+,*,/,%,<,>,=,!,?,&,124,~,$,@-@,:,94
" A string may have any number of lines.
syntax sync fromstart

${names.join('\n')}

syntax match mungerNumber "\<[-+]\=\%(\d\+\%(\.\d*\)\=\|\.\d\+\)\%([eE][-+]\=\d\+\)\=\>"
syntax match mungerQuote "'\|,@\="
syntax match mungerComment "[;#].*" contains=@Spell
syntax match mungerEscape /\\["\\]/ contained
syntax region mungerString start=/"/ end=/"/ contains=mungerEscape
syntax match mungerField "\$\%(-\=\d\+\|\h\w*\|{[^}]*}\)\%(\.\%(-\=\d\+\|\h\w*\|{[^}]*}\)\)*"
syntax match mungerAnyEscape /\\u{\x\+}\|\\./ contained
syntax region mungerInsertion matchgroup=mungerQuote start=/{/ end=/}/ contained contains=TOP
syntax region mungerTemplate start=/\%x60/ end=/\%x60/ contains=mungerAnyEscape,mungerInsertion
syntax region mungerPattern start=/\<r\%x60/ end=/\%x60/ contains=mungerAnyEscape

highlight default link mungerForm Statement
highlight default link mungerMacro Macro
highlight default link mungerFunction Function
highlight default link mungerNumber Number
highlight default link mungerQuote Special
highlight default link mungerComment Comment
highlight default link mungerEscape SpecialChar
highlight default link mungerString String
highlight default link mungerField Identifier
highlight default link mungerAnyEscape SpecialChar
highlight default link mungerTemplate String
highlight default link mungerPattern String

let b:current_syntax = 'munger'
`;
}

/** For the indenting, which must agree with `munger --format`. */
export function vimShapes({ entries }) {
  const shapes = entries.flatMap(({ name, shape: { beforeBody = 0, isUniform = false, hasClauses = false } }) =>
    beforeBody || isUniform ? `      \\ '${name}': [${beforeBody}, ${Number(isUniform)}, ${Number(hasClauses)}],` : [],
  );
  return `" ${NOTICE}
" For each name: how many arguments come before its body, whether all are of one kind, and whether they are clauses.
let g:munger#shapes#known = {
${shapes.sort().join('\n')}
      \\ }
`;
}

export const vimDetection = () => String.raw`" ${NOTICE}
autocmd BufNewFile,BufRead *.munger,.munger set filetype=munger
autocmd BufRead * if getline(1) =~# '^#!.*[/ ]munger\%(\s\|$\)' | set filetype=munger | endif
`;
