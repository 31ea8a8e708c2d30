/* Terminal modes. They are kept here so that a signal handler can undo them, even while JavaScript is in a tight loop. */
#include "addon.h"
#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <wchar.h>

enum { NORMAL, RAW, QUIET };

static struct termios normal, special;
/* Copies, which no redirection can move. Each is -1 while there is nothing to undo. */
static int keyboard = -1, screen = -1;
static char enter[64], leave[64];
static pid_t owner;

static void apply(const struct termios *modes, const char *sequence) {
  /* In the background the terminal is somebody else's, and touching it would stop us. */
  pid_t foreground = tcgetpgrp(keyboard >= 0 ? keyboard : screen);
  if (getpid() != owner || (foreground > 0 && foreground != getpgrp())) return;
  if (screen >= 0 && write(screen, sequence, strlen(sequence)) < 0) errno = 0;
  if (keyboard >= 0) tcsetattr(keyboard, TCSANOW, modes);
}

void restore_terminal(void) { apply(&normal, leave); }

/* Takes the signal's default fate with the terminal restored. Only a stop comes back, and then a redraw is due. */
static void restore_and_suffer(int number) {
  int saved = errno;
  struct sigaction plain = {.sa_handler = SIG_DFL}, ours;
  sigset_t just_this;
  sigemptyset(&just_this);
  sigaddset(&just_this, number);
  restore_terminal();
  sigaction(number, &plain, &ours);
  sigprocmask(SIG_UNBLOCK, &just_this, NULL);
  raise(number);
  sigaction(number, &ours, NULL);
  apply(&special, enter);
  kill(getpid(), SIGWINCH);
  errno = saved;
}

void (*default_handler(int number))(int) {
  bool ends = number == SIGTERM || number == SIGHUP || number == SIGINT || number == SIGQUIT || number == SIGTSTP;
  if (reporting_handler(number)) return reporting_handler(number);
  return owner && ends ? restore_and_suffer : SIG_DFL;
}

SYSCALL(terminal_suffer) {
  restore_and_suffer(int_arg(call, 0));
  return NULL;
}

static void release(int *fd) {
  if (*fd >= 0) close(*fd);
  *fd = -1;
}

/* A fork starts with nothing to undo. */
static void take_ownership(void) {
  if (owner == getpid()) return;
  release(&keyboard);
  release(&screen);
  owner = getpid();
}

SYSCALL(terminal_mode) {
  int fd = int_arg(call, 0), mode = int_arg(call, 1);
  take_ownership();
  if (mode == NORMAL) {
    if (keyboard >= 0) tcsetattr(keyboard, TCSANOW, &normal);
    release(&keyboard);
    return make_int(call, 0);
  }
  /* A background job stops in tcdrain until it is in the foreground, so the modes that it saves are its own. */
  if (keyboard < 0) tcdrain(fd);
  if (keyboard < 0 && (tcgetattr(fd, &normal) < 0 || (keyboard = fcntl(fd, F_DUPFD_CLOEXEC, 10)) < 0)) return make_result(call, -1);
  special = normal;
  special.c_lflag &= ~(ICANON | ECHO | IEXTEN | (mode == RAW ? ISIG : 0));
  special.c_iflag &= ~(ICRNL | INLCR | IXON | ISTRIP);
  special.c_cc[VMIN] = 1;
  special.c_cc[VTIME] = 0;
  return make_result(call, tcsetattr(keyboard, TCSANOW, &special));
}

/* Notes the sequences that set up the screen as it is now, and that undo that. */
SYSCALL(terminal_features) {
  take_ownership();
  release(&screen);
  strncpy(enter, string_arg(call, 1), sizeof enter - 1);
  strncpy(leave, string_arg(call, 2), sizeof leave - 1);
  if (*leave) screen = fcntl(int_arg(call, 0), F_DUPFD_CLOEXEC, 10);
  return NULL;
}

SYSCALL(terminal_restore) {
  restore_terminal();
  release(&keyboard);
  release(&screen);
  return NULL;
}

SYSCALL(terminal_size) {
  struct winsize size;
  if (ioctl(int_arg(call, 0), TIOCGWINSZ, &size) < 0 || !size.ws_row || !size.ws_col) return NULL;
  return make_array(call, 2, (napi_value[]){make_int(call, size.ws_row), make_int(call, size.ws_col)});
}

SYSCALL(tcgetpgrp) { return make_result(call, tcgetpgrp(int_arg(call, 0))); }

SYSCALL(tcsetpgrp) { return make_result(call, tcsetpgrp(int_arg(call, 0), int_arg(call, 1))); }

SYSCALL(wcwidth) {
  static locale_t utf8;
  if (!utf8) utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", 0);
  locale_t usual = uselocale(utf8);
  int width = wcwidth(int_arg(call, 0));
  uselocale(usual);
  return make_int(call, width);
}
