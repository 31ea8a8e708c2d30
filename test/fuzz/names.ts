// Every public name is in one of these two lists, so a new one is not fuzzed until someone has judged that to be safe.
const words = (text) => text.trim().split(/\s+/);

export const LEFT_OUT = [
  // End the process, or read forms until told to stop.
  'exit die quit interact',
  // Start programs or processes.
  `system pipe fork forkpipe exec shexec run spawn with_input_process with_output_process getstring spawn_call input
  output filter child_open parallel_fold daemonize`,
  // Signal or rearrange processes.
  'kill killpg suspend setpgid setpgrp tcsetpgrp',
  // Use the network or the system log.
  'fd_connect fd_listen listen listen_unix filter_server http_serve syslog',
  // Change or try identities.
  'chroot setuid seteuid setgid setegid checkpass',
  // Change files in place, make them outside the scratch folder, or leave it.
  'chmod chown unlink rename rmdir symlink chdir temporary with_temporary_output_file',
  // Wait, or fill the disk, for as long as they are told to.
  'sleep pause select truncate seek',
].flatMap(words);

/** These reach only their own process and, as no sample holds a slash or `..`, the scratch folder. */
export const FUZZED = words(`
  % * + - / < <= = > >= abs accept access alist_lookup alist_remove alist_replace alternate_screen and append apply
  arguments assign atomp base64_decode base64_encode basename beep bg_black bg_blue bg_cyan bg_green bg_magenta
  bg_red bg_white bg_yellow blind_eval_string block boldface boundp break buffer buffers busy busymap busyp caar
  caddddr cadddr caddr cadr call_with car case catch cdar cddddr cdddr cddr cdr ceil char child_close child_eof
  child_read child_ready child_running child_wait child_write chomp chop clear clearline clearscreen close
  closure_bindings closurep code cols command_lookup complete concat cond cons continue crypt csv_format csv_read
  current curry date date2days date2time datethen days2date dec dec2hex defmac defun delete descriptorp destructure
  digitize directory dirname display do downcase dynamic_extent dynamic_let empty ends_with environment eq equal eval
  eval_buffer eval_string exists exp expand explode extend extract fatal fd_accept fd_close fd_dup fd_open fd_pipe
  fd_port fd_read fd_temporary fd_write fg_black fg_blue fg_cyan fg_green fg_magenta fg_red fg_white fg_yellow field
  fields file_status find fixnump flatten flatten_list floor flush_stdout foldl foldr for foreach foreach_line
  foreach_line_callback foreach_row form_decode form_encode format gc gc_freq gecos gensym get_scgi_header getchar
  getchars getenv geteuid getfield getgid getline getline_ub getlines getmark getpeername getpgrp getpid getppid
  getuid glob glob_quote goto gsub hash haskey help hex2dec hide hostname html_escape if inc index input_encoding
  input_line_number insert insert_sorted insertln intern intrinsicp isatty iterate join json_decode json_encode keep
  keys labels lambda last lastline length let letf letn libdir lines list load load_history load_string localtime log
  lookup lookup_in loop macro macrop map mapcar match match_case matches max maxidx member merge min mkdir month
  nanoseconds natural_less negate newline next nf nobusymap nofatal noprinter normal not notbusy nozombies nth nthcdr
  nullp number numberp open or pairp pairs peekchars pop position pow prev print printable printer printf println
  product prog1 progn protect push pushback pwd qquote quote raise random range read read_form readlock realp
  realpath receive_descriptors recode record recordp redirect regcomp regexpp remove remove_http_stuff replace repr
  require rescan_path reset_history resume retrieve return reverse reverse_video rewind rootname round save_history
  scrolldn scrollup send_descriptors set setenv setfield setmark setq shell_quote shift show sigtermp slice sort
  sort_by sort_with sortcar sortlist split split_rx sqlite_bind sqlite_close sqlite_exec sqlite_finalize sqlite_open
  sqlite_prepare sqlite_reset sqlite_row sqlite_step sqlitep sqlp sqrt stack stackp starts_with stat stderr2stdout
  stdout2stderr stop_listening store strcmp stringify stringp substitute substring suffix swap switch symbolp table
  tablep tailcall tally tcgetpgrp test throw time timed timediff timethen tokenize topidx trace transfer trap trim
  try unblock unhash unique unless unlock unsetenv unshift unsigned until untrace upcase used utctime utf8_char
  utf8_chars utf8_code utf8_downcase utf8_getchar utf8_length utf8_peekchar utf8_upcase values version wait wait_all
  warn week weekday when while with_buffer with_error_fd with_error_file with_error_file_appending with_input_fd
  with_input_file with_input_string with_output_fd with_output_file with_output_file_appending with_output_string
  words write writelock zip zombies zombiesp |> ~
`);
