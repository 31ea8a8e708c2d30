" Written by npm run generate from the declarations in the source. Do not edit.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax iskeyword @,48-57,_,.,-,+,*,/,%,<,>,=,!,?,&,124,~,$,@-@,:,94
" A string may have any number of lines.
syntax sync fromstart

syntax keyword mungerForm and break catch cond continue dec do dynamic_extent
syntax keyword mungerForm dynamic_let for if inc iterate labels lambda let
syntax keyword mungerForm letn loop macro or progn protect quote return
syntax keyword mungerForm setq tailcall test throw try unless unset until
syntax keyword mungerForm use when while
syntax keyword mungerMacro apply assert between case concat defmac deftest defun
syntax keyword mungerMacro destructure each explode foreach_line foreach_line_callback foreach_row lag letf
syntax keyword mungerMacro match_case prog1 qquote quit replace swap timed trace
syntax keyword mungerMacro untrace with_buffer with_error_fd with_error_file with_error_file_appending with_input_fd with_input_file with_input_process
syntax keyword mungerMacro with_input_string with_output_fd with_output_file with_output_file_appending with_output_process with_output_string with_temporary_output_file with_transaction
syntax keyword mungerFunction % * + - / // < <=
syntax keyword mungerFunction = > >= abs accept access alist_lookup alist_remove
syntax keyword mungerFunction alist_replace alternate_screen append apropos arguments assign atomp base64_decode
syntax keyword mungerFunction base64_encode basename beep bg_black bg_blue bg_cyan bg_green bg_magenta
syntax keyword mungerFunction bg_red bg_white bg_yellow blind_eval_string block boldface boundp buffer
syntax keyword mungerFunction buffers busy busymap busyp byte_length caar caddddr cadddr
syntax keyword mungerFunction caddr cadr call_with capture car cdar cddddr cdddr
syntax keyword mungerFunction cddr cdr ceil char chdir checkpass child_close child_eof
syntax keyword mungerFunction child_open child_read child_ready child_running child_wait child_write chmod chomp
syntax keyword mungerFunction chop chown chroot clear clearline clearscreen close closure_bindings
syntax keyword mungerFunction closurep code collect cols command_lookup complete cons crypt
syntax keyword mungerFunction csv_format csv_read current curry daemonize date date2days date2time
syntax keyword mungerFunction datethen days2date dec2hex deep_equal delete descriptorp die digitize
syntax keyword mungerFunction directory dirname display downcase drop emit empty ends_with
syntax keyword mungerFunction environment eq equal eval eval_buffer eval_string exec exists
syntax keyword mungerFunction exit exp expand extend extract fatal fd_accept fd_close
syntax keyword mungerFunction fd_connect fd_dup fd_listen fd_open fd_pipe fd_port fd_read fd_temporary
syntax keyword mungerFunction fd_write fg_black fg_blue fg_cyan fg_green fg_magenta fg_red fg_white
syntax keyword mungerFunction fg_yellow field fields file_status file_version filter filter_server find
syntax keyword mungerFunction find_all fixnump flatten flatten_list floor flush_stdout foldl foldr
syntax keyword mungerFunction foreach fork forkpipe form_decode form_encode format format_time gc
syntax keyword mungerFunction gc_freq gecos gensym get_scgi_header getchar getchars getenv geteuid
syntax keyword mungerFunction getfield getgid getline getline_ub getlines getmark getpeername getpgrp
syntax keyword mungerFunction getpid getppid getstring getuid glob glob_quote goto group_by
syntax keyword mungerFunction gsub hash haskey help hex2dec hide hostname html_escape
syntax keyword mungerFunction http_get http_request http_serve ignore index input input_encoding input_line_number
syntax keyword mungerFunction insert insert_sorted insertln interact intern intrinsicp isatty join
syntax keyword mungerFunction json_bool json_decode json_encode json_null keep keys kill killpg
syntax keyword mungerFunction last lastline length libdir lines list listen listen_unix
syntax keyword mungerFunction load load_history load_string localtime log lookup lookup_in macrop
syntax keyword mungerFunction map map_values mapcar match matches max maxidx mean
syntax keyword mungerFunction median member merge min mkdir month named_groups nanoseconds
syntax keyword mungerFunction natural_less negate nest newline next nf nobusymap nofatal
syntax keyword mungerFunction noprinter normal not notbusy nozombies nth nthcdr nullp
syntax keyword mungerFunction number numberp omit open output pairp pairs parallel_fold
syntax keyword mungerFunction parse_time pause peekchars percentile pick pipe pop position
syntax keyword mungerFunction pow prev print print_to printable printer printf println
syntax keyword mungerFunction product push pushback pwd raise random range read
syntax keyword mungerFunction read_file read_form readlock realp realpath receive_descriptors recode record
syntax keyword mungerFunction recordp redirect regcomp regex regexpp remove remove_http_stuff rename
syntax keyword mungerFunction rename_key replace_named_groups repr request_form request_json request_values require rescan_path
syntax keyword mungerFunction reset_history resume retrieve reverse reverse_video rewind rmdir rootname
syntax keyword mungerFunction round run save_history scrolldn scrollup seek select send_descriptors
syntax keyword mungerFunction set set_arguments setegid setenv seteuid setfield setgid setmark
syntax keyword mungerFunction setpgid setpgrp setuid shell_quote shexec shift show sigtermp
syntax keyword mungerFunction sleep slice sort sort_by sort_with sortcar sortlist spawn
syntax keyword mungerFunction spawn_call split split_rx sqlite_bind sqlite_close sqlite_exec sqlite_finalize sqlite_open
syntax keyword mungerFunction sqlite_prepare sqlite_query sqlite_reset sqlite_row sqlite_step sqlitep sqlp sqrt
syntax keyword mungerFunction stack stackp starts_with stat stddev stderr2stdout stdout2stderr stop_listening
syntax keyword mungerFunction store strcmp stringify stringp substitute substring suffix sum
syntax keyword mungerFunction suspend switch symbolp symlink syslog system table tablep
syntax keyword mungerFunction take tally tcgetpgrp tcp_clients tcp_close tcp_peer tcp_send tcp_serve
syntax keyword mungerFunction tcsetpgrp temporary testing time timediff timethen tokenize top
syntax keyword mungerFunction topidx transfer trap trim truncate truthy unblock unhash
syntax keyword mungerFunction unique unlink unlock unsetenv unshift unsigned upcase used
syntax keyword mungerFunction utctime utf8_char utf8_chars utf8_code utf8_downcase utf8_getchar utf8_length utf8_peekchar
syntax keyword mungerFunction utf8_substring utf8_upcase values version wait wait_all walk warn
syntax keyword mungerFunction week weekday words write write_file writelock zip zombies
syntax keyword mungerFunction zombiesp ~
syntax match mungerFunction "\V\<|>\>"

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
