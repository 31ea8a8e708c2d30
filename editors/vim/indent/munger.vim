" Indents as munger --format does, by the rules in src/tools/format/layout.ts. It knows the macros of the language and
" of this buffer, but not those of other modules.
if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal nolisp autoindent indentexpr=MungerIndent(v:lnum) indentkeys=!^F,o,O
let b:undo_indent = 'setlocal lisp< autoindent< indentexpr< indentkeys<'

if exists('*MungerIndent')
  finish
endif
let s:saved_options = &cpoptions
set cpoptions&vim

" A string between backquotes may have others between its braces, here up to three deep.
let s:FLAT = '"\%([^"\\]\|\\.\)*"\|r`\%([^`\\]\|\\.\)*`'
let s:STRING = s:FLAT
for s:depth in range(3)
  let s:STRING = s:FLAT . '\|`\%([^`\\{]\|\\u{\x\+}\|\\.\|{\%(\${[^}]*}\|' . s:STRING . '\|[^}"`]\)*}\)*`'
endfor
let s:TOKEN = '[;#][^' . "\n" . ']*\|' . s:STRING . '\|r\=`\|["()'']\|,@\=\|\%(\${[^}]*}\|[^[:space:]()"'';#,]\)\+'

function! s:shape_of(name) abort
  let line = search('\C^\s*(defmac \V' . escape(a:name, '\') . '\m\_s\+(', 'nw')
  if !line
    return get(g:munger#shapes#known, a:name, [0, 0, 0])
  endif
  let parts = matchlist(join(getline(line, line + 2)), '^\s*(defmac \S\+\s\+(\([^()]*\)(\(\k\+\)))')
  return empty(parts) ? [0, 0, 0] : [len(split(parts[1])), empty(split(parts[1])), parts[2] ==# 'clauses']
endfunction

" The lists that are open at the end of some lines, or 0 if a string is.
function! s:open_lists(text) abort
  let [open, prefix, end] = [[], '', 0]
  while 1
    let [token, start, end] = matchstrpos(a:text, s:TOKEN, end)
    if start < 0
      return open
    elseif token =~# '^\%("\|r\=`\)$'
      return 0
    elseif token[0] =~# '[;#]'
      continue
    endif
    let line = strridx(a:text, "\n", start)
    let place = {'line': line, 'before': strpart(a:text, line + 1, start - line - 1), 'token': token}
    if token ==# ')'
      let open = open[: -2]
    elseif !empty(open) && prefix ==# ''
      call add(open[-1].items, place)
    endif
    if token ==# '('
      call add(open, extend({'items': [], 'prefix': prefix}, place))
    endif
    let prefix = token =~# '^\%(''\|,@\=\)$' ? token : ''
  endwhile
endfunction

" Empty unless the list starts with a name.
function! s:shape_in(list) abort
  let head = empty(a:list.items) ? '(' : a:list.items[0].token
  return head =~# '^\%([("`'',$]\|r`\|[-+]\=\.\=\d\|?$\)' ? [] : s:shape_of(head)
endfunction

function! s:indent_in(list, outer) abort
  let [column, items] = [strdisplaywidth(a:list.before), a:list.items]
  let on_first_line = len(filter(copy(items), 'v:val.line == a:list.line'))
  let second = on_first_line > 1 ? strdisplaywidth(items[1].before) : 0
  let around = empty(a:outer) ? [] : s:shape_in(a:outer)
  if a:list.prefix ==# '' && get(around, 2) && len(a:outer.items) > around[0] + 1
    return second && items[0].token !=# '(' ? second : column + 1
  endif
  let shape = s:shape_in(a:list)
  if get(shape, 0)
    return column + (len(items) > shape[0] ? 2 : 4)
  elseif empty(shape) || (a:list.prefix ==# "'" && !shape[1])
    return column + 1
  endif
  return second && (shape[1] || (on_first_line == 2 && items[1].token !~# '^["`]')) ? second : column + 2
endfunction

function! MungerIndent(line) abort
  " A parenthesis in the first column starts a top-level form, unless it is in a string.
  let start = a:line - 1
  while start > 1 && (getline(start)[0] !=# '(' || synIDattr(synID(start, 1, 0), 'name') =~# 'String\|Template')
    let start -= 1
  endwhile
  let open = s:open_lists(join(getline(max([start, 1]), a:line - 1), "\n") . "\n")
  return type(open) != v:t_list ? -1 : empty(open) ? 0 : s:indent_in(open[-1], get(open, -2, {}))
endfunction

let &cpoptions = s:saved_options
unlet s:saved_options
