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
syntax keyword mungerFunction % * + - / // < <=
syntax keyword mungerFunction = > >= abs accept access alist_lookup alist_remove
syntax keyword mungerFunction alist_replace alternate_screen append apropos arguments assign atomp base64_decode
syntax keyword mungerFunction base64_encode basename beep bg_black bg_blue bg_cyan bg_green bg_magenta
syntax keyword mungerFunction bg_red bg_white bg_yellow blind_eval_string block boldface boundp buffer
syntax keyword mungerFunction buffers busy busymap busyp caar caddddr cadddr caddr
syntax keyword mungerFunction cadr call_with capture car cdar cddddr cdddr cddr
syntax keyword mungerFunction cdr ceil char chdir checkpass child_close child_eof child_open
syntax keyword mungerFunction child_read child_ready child_running child_wait child_write chmod chomp chop
syntax keyword mungerFunction chown chroot clear clearline clearscreen close closure_bindings closurep
syntax keyword mungerFunction code collect cols command_lookup complete cons crypt csv_format
syntax keyword mungerFunction csv_read current curry daemonize date date2days date2time datethen
syntax keyword mungerFunction days2date dec2hex deep_equal delete descriptorp die digitize directory
syntax keyword mungerFunction dirname display downcase drop emit empty ends_with environment
syntax keyword mungerFunction eq equal eval eval_buffer eval_string exec exists exit
syntax keyword mungerFunction exp expand extend extract fatal fd_accept fd_close fd_connect
syntax keyword mungerFunction fd_dup fd_listen fd_open fd_pipe fd_port fd_read fd_temporary fd_write
syntax keyword mungerFunction fg_black fg_blue fg_cyan fg_green fg_magenta fg_red fg_white fg_yellow
syntax keyword mungerFunction field fields file_status file_version filter filter_server find find_all
syntax keyword mungerFunction fixnump flatten flatten_list floor flush_stdout foldl foldr foreach
syntax keyword mungerFunction fork forkpipe form_decode form_encode format format_time gc gc_freq
syntax keyword mungerFunction gecos gensym get_scgi_header getchar getchars getenv geteuid getfield
syntax keyword mungerFunction getgid getline getline_ub getlines getmark getpeername getpgrp getpid
syntax keyword mungerFunction getppid getstring getuid glob glob_quote goto group_by gsub
syntax keyword mungerFunction hash haskey help hex2dec hide hostname html_escape http_get
syntax keyword mungerFunction http_request http_serve ignore index input input_encoding input_line_number insert
syntax keyword mungerFunction insert_sorted insertln interact intern intrinsicp isatty join json_bool
syntax keyword mungerFunction json_decode json_encode json_null keep keys kill killpg last
syntax keyword mungerFunction lastline length libdir lines list listen listen_unix load
syntax keyword mungerFunction load_history load_string localtime log lookup lookup_in macrop map
syntax keyword mungerFunction map_values mapcar match matches max maxidx mean median
syntax keyword mungerFunction member merge min mkdir month nanoseconds natural_less negate
syntax keyword mungerFunction newline next nf nobusymap nofatal noprinter normal not
syntax keyword mungerFunction notbusy nozombies nth nthcdr nullp number numberp omit
syntax keyword mungerFunction open output pairp pairs parallel_fold parse_time pause peekchars
syntax keyword mungerFunction percentile pick pipe pop position pow prev print
syntax keyword mungerFunction print_to printable printer printf println product push pushback
syntax keyword mungerFunction pwd raise random range read read_file read_form readlock
syntax keyword mungerFunction realp realpath receive_descriptors recode record recordp redirect regcomp
syntax keyword mungerFunction regex regexpp remove remove_http_stuff rename rename_key repr request_form
syntax keyword mungerFunction request_json request_values require rescan_path reset_history resume retrieve reverse
syntax keyword mungerFunction reverse_video rewind rmdir rootname round run save_history scrolldn
syntax keyword mungerFunction scrollup seek select send_descriptors set set_arguments setegid setenv
syntax keyword mungerFunction seteuid setfield setgid setmark setpgid setpgrp setuid shell_quote
syntax keyword mungerFunction shexec shift show sigtermp sleep slice sort sort_by
syntax keyword mungerFunction sort_with sortcar sortlist spawn spawn_call split split_rx sqlite_bind
syntax keyword mungerFunction sqlite_close sqlite_exec sqlite_finalize sqlite_open sqlite_prepare sqlite_query sqlite_reset sqlite_row
syntax keyword mungerFunction sqlite_step sqlitep sqlp sqrt stack stackp starts_with stat
syntax keyword mungerFunction stddev stderr2stdout stdout2stderr stop_listening store strcmp stringify stringp
syntax keyword mungerFunction substitute substring suffix sum suspend switch symbolp symlink
syntax keyword mungerFunction syslog system table tablep take tally tcgetpgrp tcp_clients
syntax keyword mungerFunction tcp_close tcp_peer tcp_send tcp_serve tcsetpgrp temporary testing time
syntax keyword mungerFunction timediff timethen tokenize top topidx transfer trap trim
syntax keyword mungerFunction truncate truthy unblock unhash unique unlink unlock unsetenv
syntax keyword mungerFunction unshift unsigned upcase used utctime utf8_char utf8_chars utf8_code
syntax keyword mungerFunction utf8_downcase utf8_getchar utf8_length utf8_peekchar utf8_substring utf8_upcase values version
syntax keyword mungerFunction wait wait_all walk warn week weekday words write
syntax keyword mungerFunction write_file writelock zip zombies zombiesp ~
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
