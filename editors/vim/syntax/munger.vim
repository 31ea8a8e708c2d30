" Written by npm run generate from the declarations in the source. Do not edit.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax iskeyword @,48-57,_,.,-,+,*,/,%,<,>,=,!,?,&,124,~,$,@-@,:,94
" A string may have any number of lines.
syntax sync fromstart

syntax keyword mungerForm and break catch cond continue dec do dynamic_extent
syntax keyword mungerForm dynamic_let export for if inc iterate labels lambda
syntax keyword mungerForm let letn loop macro or progn protect quote
syntax keyword mungerForm return setq tailcall test throw try unless unset
syntax keyword mungerForm until use when while
syntax keyword mungerMacro apply assert between case concat defmac deftest defun
syntax keyword mungerMacro destructure each explode foreach_line foreach_line_callback foreach_row lag letf
syntax keyword mungerMacro match_case prog1 qquote quit replace swap timed trace
syntax keyword mungerMacro untrace with_buffer with_error_fd with_error_file with_error_file_appending with_input_fd with_input_file with_input_process
syntax keyword mungerMacro with_input_string with_output_fd with_output_file with_output_file_appending with_output_process with_output_string with_temporary_output_file with_transaction
syntax keyword mungerFunction % * + - / // < <=
syntax keyword mungerFunction = > >= abs accept access after alist_lookup
syntax keyword mungerFunction alist_remove alist_replace alternate_screen append apropos arguments assign atomp
syntax keyword mungerFunction base64_decode base64_encode basename beep bg_black bg_blue bg_cyan bg_green
syntax keyword mungerFunction bg_magenta bg_red bg_white bg_yellow blind_eval_string block boldface boundp
syntax keyword mungerFunction buffer buffers busy busymap busyp byte_length caar caddddr
syntax keyword mungerFunction cadddr caddr cadr call_with cancel capture car cdar
syntax keyword mungerFunction cddddr cdddr cddr cdr ceil char chdir checkpass
syntax keyword mungerFunction child_close child_eof child_open child_read child_ready child_running child_wait child_write
syntax keyword mungerFunction chmod chomp chop chown chroot clear clearline clearscreen
syntax keyword mungerFunction close closure_bindings closurep code collect cols command_lookup complete
syntax keyword mungerFunction cons copy_file crypt csv_format csv_read current curry daemonize
syntax keyword mungerFunction date date2days date2time datethen days2date dec2hex deep_equal delete
syntax keyword mungerFunction descriptorp die digest digitize directory dirname display downcase
syntax keyword mungerFunction drop emit empty ends_with environment eq equal eval
syntax keyword mungerFunction eval_buffer eval_string every exec exists exit exp expand
syntax keyword mungerFunction extend extract fatal fd_accept fd_close fd_connect fd_dup fd_listen
syntax keyword mungerFunction fd_open fd_pipe fd_port fd_read fd_temporary fd_write fg_black fg_blue
syntax keyword mungerFunction fg_cyan fg_green fg_magenta fg_red fg_white fg_yellow field fields
syntax keyword mungerFunction file_info file_status file_version filter filter_server find find_all fixnump
syntax keyword mungerFunction flatten flatten_list floor flush_stdout foldl foldr follow foreach
syntax keyword mungerFunction fork forkpipe form_decode form_encode format format_time gc gc_freq
syntax keyword mungerFunction gecos gensym get_scgi_header getchar getchars getenv geteuid getfield
syntax keyword mungerFunction getgid getline getline_ub getlines getmark getpeername getpgrp getpid
syntax keyword mungerFunction getppid getstring getuid glob glob_quote goto group_by gsub
syntax keyword mungerFunction hash haskey help hex2dec hex_decode hex_encode hide hostname
syntax keyword mungerFunction html_escape http_get http_request http_serve ignore index input input_encoding
syntax keyword mungerFunction input_line_number insert insert_sorted insertln interact intern intrinsicp isatty
syntax keyword mungerFunction join json_bool json_decode json_encode json_null keep keys kill
syntax keyword mungerFunction killpg last lastline length libdir lines list listen
syntax keyword mungerFunction listen_unix load load_history load_string localtime log lookup lookup_in
syntax keyword mungerFunction macrop make_folders map map_values mapcar match matches max
syntax keyword mungerFunction maxidx mean median member merge min mkdir month
syntax keyword mungerFunction named_groups nanoseconds natural_less negate nest newline next nf
syntax keyword mungerFunction nobusymap nofatal noprinter normal not notbusy nozombies nth
syntax keyword mungerFunction nthcdr nullp number numberp omit open output pairp
syntax keyword mungerFunction pairs parallel_fold parse_time parse_url pause peekchars percentile pick
syntax keyword mungerFunction pipe pop position pow prev print print_to printable
syntax keyword mungerFunction printer printf println product push pushback pwd raise
syntax keyword mungerFunction random random_bytes range read read_file read_form readlock realp
syntax keyword mungerFunction realpath receive_descriptors recode record recordp redirect regcomp regex
syntax keyword mungerFunction regexpp relative_path remove remove_http_stuff rename rename_key replace_named_groups repr
syntax keyword mungerFunction request_form request_json request_values require rescan_path reset_history resume retrieve
syntax keyword mungerFunction reverse reverse_video rewind rmdir rootname round run save_history
syntax keyword mungerFunction scrolldn scrollup secure_equal seek select send_descriptors set set_arguments
syntax keyword mungerFunction setegid setenv seteuid setfield setgid setmark setpgid setpgrp
syntax keyword mungerFunction setuid shell_quote shexec shift show sigtermp sleep slice
syntax keyword mungerFunction sort sort_by sort_with sortcar sortlist spawn spawn_call split
syntax keyword mungerFunction split_rx sqlite_bind sqlite_close sqlite_exec sqlite_finalize sqlite_open sqlite_prepare sqlite_query
syntax keyword mungerFunction sqlite_reset sqlite_row sqlite_step sqlitep sqlp sqrt stack stackp
syntax keyword mungerFunction starts_with stat stddev stderr2stdout stdout2stderr stop_listening store strcmp
syntax keyword mungerFunction stringify stringp substitute substring suffix sum suspend switch
syntax keyword mungerFunction symbolp symlink syslog system table tablep take tally
syntax keyword mungerFunction tcgetpgrp tcp_clients tcp_close tcp_peer tcp_send tcp_serve tcsetpgrp temporary
syntax keyword mungerFunction testing time timediff timethen tokenize top topidx transfer
syntax keyword mungerFunction trap trim truncate truthy unblock unhash unique unlink
syntax keyword mungerFunction unlock unsetenv unshift unsigned upcase url_encode used utctime
syntax keyword mungerFunction utf8_char utf8_chars utf8_code utf8_downcase utf8_getchar utf8_length utf8_peekchar utf8_substring
syntax keyword mungerFunction utf8_upcase values version wait wait_all walk warn week
syntax keyword mungerFunction weekday words write write_file writelock zip zombies zombiesp
syntax keyword mungerFunction ~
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
