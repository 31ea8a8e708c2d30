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
syntax keyword mungerFunction die digitize directory dirname display downcase empty ends_with
syntax keyword mungerFunction environment eq equal eval eval_buffer eval_string exec exists
syntax keyword mungerFunction exit exp expand extend extract fatal fd_accept fd_close
syntax keyword mungerFunction fd_connect fd_dup fd_listen fd_open fd_pipe fd_port fd_read fd_temporary
syntax keyword mungerFunction fd_write fg_black fg_blue fg_cyan fg_green fg_magenta fg_red fg_white
syntax keyword mungerFunction fg_yellow field fields file_status filter filter_server find fixnump
syntax keyword mungerFunction flatten flatten_list floor flush_stdout foldl foldr foreach fork
syntax keyword mungerFunction forkpipe form_decode form_encode format gc gc_freq gecos gensym
syntax keyword mungerFunction get_scgi_header getchar getchars getenv geteuid getfield getgid getline
syntax keyword mungerFunction getline_ub getlines getmark getpeername getpgrp getpid getppid getstring
syntax keyword mungerFunction getuid glob glob_quote goto gsub hash haskey help
syntax keyword mungerFunction hex2dec hide hostname html_escape http_serve index input input_encoding
syntax keyword mungerFunction input_line_number insert insert_sorted insertln interact intern intrinsicp isatty
syntax keyword mungerFunction join json_decode json_encode keep keys kill killpg last
syntax keyword mungerFunction lastline length libdir lines list listen listen_unix load
syntax keyword mungerFunction load_history load_string localtime log lookup lookup_in macrop map
syntax keyword mungerFunction mapcar match matches max maxidx member merge min
syntax keyword mungerFunction mkdir month nanoseconds natural_less negate newline next nf
syntax keyword mungerFunction nobusymap nofatal noprinter normal not notbusy nozombies nth
syntax keyword mungerFunction nthcdr nullp number numberp open output pairp pairs
syntax keyword mungerFunction parallel_fold pause peekchars pipe pop position pow prev
syntax keyword mungerFunction print printable printer printf println product push pushback
syntax keyword mungerFunction pwd raise random range read read_form readlock realp
syntax keyword mungerFunction realpath receive_descriptors recode record recordp redirect regcomp regexpp
syntax keyword mungerFunction remove remove_http_stuff rename repr require rescan_path reset_history resume
syntax keyword mungerFunction retrieve reverse reverse_video rewind rmdir rootname round run
syntax keyword mungerFunction save_history scrolldn scrollup seek select send_descriptors set setegid
syntax keyword mungerFunction setenv seteuid setfield setgid setmark setpgid setpgrp setuid
syntax keyword mungerFunction shell_quote shexec shift show sigtermp sleep slice sort
syntax keyword mungerFunction sort_by sort_with sortcar sortlist spawn spawn_call split split_rx
syntax keyword mungerFunction sqlite_bind sqlite_close sqlite_exec sqlite_finalize sqlite_open sqlite_prepare sqlite_reset sqlite_row
syntax keyword mungerFunction sqlite_step sqlitep sqlp sqrt stack stackp starts_with stat
syntax keyword mungerFunction stderr2stdout stdout2stderr stop_listening store strcmp stringify stringp substitute
syntax keyword mungerFunction substring suffix suspend switch symbolp symlink syslog system
syntax keyword mungerFunction table tablep tally tcgetpgrp tcsetpgrp temporary time timediff
syntax keyword mungerFunction timethen tokenize topidx transfer trap trim truncate unblock
syntax keyword mungerFunction unhash unique unlink unlock unsetenv unshift unsigned upcase
syntax keyword mungerFunction used utctime utf8_char utf8_chars utf8_code utf8_downcase utf8_getchar utf8_length
syntax keyword mungerFunction utf8_peekchar utf8_upcase values version wait wait_all warn week
syntax keyword mungerFunction weekday words write writelock zip zombies zombiesp ~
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
