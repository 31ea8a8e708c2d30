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
syntax keyword mungerForm setq tailcall test throw try unless until when
syntax keyword mungerForm while
syntax keyword mungerMacro apply assert between case concat defmac deftest defun
syntax keyword mungerMacro destructure each explode foreach_line foreach_line_callback foreach_row letf match_case
syntax keyword mungerMacro prog1 qquote quit replace swap timed trace untrace
syntax keyword mungerMacro with_buffer with_error_fd with_error_file with_error_file_appending with_input_fd with_input_file with_input_process with_input_string
syntax keyword mungerMacro with_output_fd with_output_file with_output_file_appending with_output_process with_output_string with_temporary_output_file with_transaction
syntax keyword mungerFunction % * + - / < <= =
syntax keyword mungerFunction > >= abs accept access alist_lookup alist_remove alist_replace
syntax keyword mungerFunction alternate_screen append apropos arguments assign atomp base64_decode base64_encode
syntax keyword mungerFunction basename beep bg_black bg_blue bg_cyan bg_green bg_magenta bg_red
syntax keyword mungerFunction bg_white bg_yellow blind_eval_string block boldface boundp buffer buffers
syntax keyword mungerFunction busy busymap busyp caar caddddr cadddr caddr cadr
syntax keyword mungerFunction call_with capture car cdar cddddr cdddr cddr cdr
syntax keyword mungerFunction ceil char chdir checkpass child_close child_eof child_open child_read
syntax keyword mungerFunction child_ready child_running child_wait child_write chmod chomp chop chown
syntax keyword mungerFunction chroot clear clearline clearscreen close closure_bindings closurep code
syntax keyword mungerFunction collect cols command_lookup complete cons crypt csv_format csv_read
syntax keyword mungerFunction current curry daemonize date date2days date2time datethen days2date
syntax keyword mungerFunction dec2hex deep_equal delete descriptorp die digitize directory dirname
syntax keyword mungerFunction display downcase drop emit empty ends_with environment eq
syntax keyword mungerFunction equal eval eval_buffer eval_string exec exists exit exp
syntax keyword mungerFunction expand extend extract fatal fd_accept fd_close fd_connect fd_dup
syntax keyword mungerFunction fd_listen fd_open fd_pipe fd_port fd_read fd_temporary fd_write fg_black
syntax keyword mungerFunction fg_blue fg_cyan fg_green fg_magenta fg_red fg_white fg_yellow field
syntax keyword mungerFunction fields file_status filter filter_server find find_all fixnump flatten
syntax keyword mungerFunction flatten_list floor flush_stdout foldl foldr foreach fork forkpipe
syntax keyword mungerFunction form_decode form_encode format format_time gc gc_freq gecos gensym
syntax keyword mungerFunction get_scgi_header getchar getchars getenv geteuid getfield getgid getline
syntax keyword mungerFunction getline_ub getlines getmark getpeername getpgrp getpid getppid getstring
syntax keyword mungerFunction getuid glob glob_quote goto group_by gsub hash haskey
syntax keyword mungerFunction help hex2dec hide hostname html_escape http_get http_request http_serve
syntax keyword mungerFunction index input input_encoding input_line_number insert insert_sorted insertln interact
syntax keyword mungerFunction intern intrinsicp isatty join json_bool json_decode json_encode json_null
syntax keyword mungerFunction keep keys kill killpg last lastline length libdir
syntax keyword mungerFunction lines list listen listen_unix load load_history load_string localtime
syntax keyword mungerFunction log lookup lookup_in macrop map map_values mapcar match
syntax keyword mungerFunction matches max maxidx mean median member merge min
syntax keyword mungerFunction mkdir month nanoseconds natural_less negate newline next nf
syntax keyword mungerFunction nobusymap nofatal noprinter normal not notbusy nozombies nth
syntax keyword mungerFunction nthcdr nullp number numberp omit open output pairp
syntax keyword mungerFunction pairs parallel_fold parse_time pause peekchars percentile pick pipe
syntax keyword mungerFunction pop position pow prev print print_to printable printer
syntax keyword mungerFunction printf println product push pushback pwd raise random
syntax keyword mungerFunction range read read_file read_form readlock realp realpath receive_descriptors
syntax keyword mungerFunction recode record recordp redirect regcomp regex regexpp remove
syntax keyword mungerFunction remove_http_stuff rename rename_key repr request_form request_json require rescan_path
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
