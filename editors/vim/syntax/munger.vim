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
syntax keyword mungerMacro apply case concat defmac defun destructure explode foreach_line
syntax keyword mungerMacro foreach_line_callback foreach_row letf match_case prog1 qquote quit replace
syntax keyword mungerMacro swap timed trace untrace with_buffer with_error_fd with_error_file with_error_file_appending
syntax keyword mungerMacro with_input_fd with_input_file with_input_process with_input_string with_output_fd with_output_file with_output_file_appending with_output_process
syntax keyword mungerMacro with_output_string with_temporary_output_file
syntax keyword mungerFunction % * + - / < <= =
syntax keyword mungerFunction > >= abs accept access alist_lookup alist_remove alist_replace
syntax keyword mungerFunction alternate_screen append arguments assign atomp base64_decode base64_encode basename
syntax keyword mungerFunction beep bg_black bg_blue bg_cyan bg_green bg_magenta bg_red bg_white
syntax keyword mungerFunction bg_yellow blind_eval_string block boldface boundp buffer buffers busy
syntax keyword mungerFunction busymap busyp caar caddddr cadddr caddr cadr call_with
syntax keyword mungerFunction car cdar cddddr cdddr cddr cdr ceil char
syntax keyword mungerFunction chdir checkpass child_close child_eof child_open child_read child_ready child_running
syntax keyword mungerFunction child_wait child_write chmod chomp chop chown chroot clear
syntax keyword mungerFunction clearline clearscreen close closure_bindings closurep code cols command_lookup
syntax keyword mungerFunction complete cons crypt csv_format csv_read current curry daemonize
syntax keyword mungerFunction date date2days date2time datethen days2date dec2hex delete descriptorp
syntax keyword mungerFunction die digitize directory dirname display downcase emit empty
syntax keyword mungerFunction ends_with environment eq equal eval eval_buffer eval_string exec
syntax keyword mungerFunction exists exit exp expand extend extract fatal fd_accept
syntax keyword mungerFunction fd_close fd_connect fd_dup fd_listen fd_open fd_pipe fd_port fd_read
syntax keyword mungerFunction fd_temporary fd_write fg_black fg_blue fg_cyan fg_green fg_magenta fg_red
syntax keyword mungerFunction fg_white fg_yellow field fields file_status filter filter_server find
syntax keyword mungerFunction fixnump flatten flatten_list floor flush_stdout foldl foldr foreach
syntax keyword mungerFunction fork forkpipe form_decode form_encode format gc gc_freq gecos
syntax keyword mungerFunction gensym get_scgi_header getchar getchars getenv geteuid getfield getgid
syntax keyword mungerFunction getline getline_ub getlines getmark getpeername getpgrp getpid getppid
syntax keyword mungerFunction getstring getuid glob glob_quote goto gsub hash haskey
syntax keyword mungerFunction help hex2dec hide hostname html_escape http_serve index input
syntax keyword mungerFunction input_encoding input_line_number insert insert_sorted insertln interact intern intrinsicp
syntax keyword mungerFunction isatty join json_decode json_encode keep keys kill killpg
syntax keyword mungerFunction last lastline length libdir lines list listen listen_unix
syntax keyword mungerFunction load load_history load_string localtime log lookup lookup_in macrop
syntax keyword mungerFunction map mapcar match matches max maxidx member merge
syntax keyword mungerFunction min mkdir month nanoseconds natural_less negate newline next
syntax keyword mungerFunction nf nobusymap nofatal noprinter normal not notbusy nozombies
syntax keyword mungerFunction nth nthcdr nullp number numberp open output pairp
syntax keyword mungerFunction pairs parallel_fold pause peekchars pipe pop position pow
syntax keyword mungerFunction prev print printable printer printf println product push
syntax keyword mungerFunction pushback pwd raise random range read read_form readlock
syntax keyword mungerFunction realp realpath receive_descriptors recode record recordp redirect regcomp
syntax keyword mungerFunction regexpp remove remove_http_stuff rename repr require rescan_path reset_history
syntax keyword mungerFunction resume retrieve reverse reverse_video rewind rmdir rootname round
syntax keyword mungerFunction run save_history scrolldn scrollup seek select send_descriptors set
syntax keyword mungerFunction set_arguments setegid setenv seteuid setfield setgid setmark setpgid
syntax keyword mungerFunction setpgrp setuid shell_quote shexec shift show sigtermp sleep
syntax keyword mungerFunction slice sort sort_by sort_with sortcar sortlist spawn spawn_call
syntax keyword mungerFunction split split_rx sqlite_bind sqlite_close sqlite_exec sqlite_finalize sqlite_open sqlite_prepare
syntax keyword mungerFunction sqlite_reset sqlite_row sqlite_step sqlitep sqlp sqrt stack stackp
syntax keyword mungerFunction starts_with stat stderr2stdout stdout2stderr stop_listening store strcmp stringify
syntax keyword mungerFunction stringp substitute substring suffix suspend switch symbolp symlink
syntax keyword mungerFunction syslog system table tablep tally tcgetpgrp tcsetpgrp temporary
syntax keyword mungerFunction time timediff timethen tokenize topidx transfer trap trim
syntax keyword mungerFunction truncate unblock unhash unique unlink unlock unsetenv unshift
syntax keyword mungerFunction unsigned upcase used utctime utf8_char utf8_chars utf8_code utf8_downcase
syntax keyword mungerFunction utf8_getchar utf8_length utf8_peekchar utf8_upcase values version wait wait_all
syntax keyword mungerFunction warn week weekday words write writelock zip zombies
syntax keyword mungerFunction zombiesp ~
syntax match mungerFunction "\V\<|>\>"

syntax match mungerNumber "\<[-+]\=\%(\d\+\%(\.\d*\)\=\|\.\d\+\)\%([eE][-+]\=\d\+\)\=\>"
syntax match mungerQuote "'\|,@\="
syntax match mungerComment "[;#].*" contains=@Spell
syntax match mungerEscape /\\["\\]/ contained
syntax region mungerString start=/"/ end=/"/ contains=mungerEscape

highlight default link mungerForm Statement
highlight default link mungerMacro Macro
highlight default link mungerFunction Function
highlight default link mungerNumber Number
highlight default link mungerQuote Special
highlight default link mungerComment Comment
highlight default link mungerEscape SpecialChar
highlight default link mungerString String

let b:current_syntax = 'munger'
