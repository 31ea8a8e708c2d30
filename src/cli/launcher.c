/*
 * The `munger` command: starts Node on start.cjs, which lies beside it, with the flags that work only on Node's command
 * line. Node resets ignored signals and marks inherited descriptors close-on-exec before any script runs, so both are
 * noted here for inheritance.ts to put back. The build defines NODE_FLAGS.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>


/* Node marks descriptors up to the first gap after 15, so higher ones are left alone. */
enum { MOST_DESCRIPTORS = 256, NOT_STARTED = 127 };

static char *node_flags[] = {NODE_FLAGS};

static void list_ignored_signals(FILE *note) {
  struct sigaction action;
  for (int number = 1; number < 32; number++)
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN) fprintf(note, " %d", number);
}

static void list_open_descriptors(FILE *note) {
  struct pollfd entries[MOST_DESCRIPTORS];
  long limit = sysconf(_SC_OPEN_MAX);
  int count = limit > 0 && limit < MOST_DESCRIPTORS ? limit : MOST_DESCRIPTORS;
  for (int fd = 0; fd < count; fd++) entries[fd] = (struct pollfd){.fd = fd};
  if (poll(entries, count, 0) < 0) return;
  for (int fd = 3; fd < count; fd++)
    if (!(entries[fd].revents & POLLNVAL)) fprintf(note, " %d", fd);
}

/* The note is "SIGNALS;DESCRIPTORS;COMMAND". */
static void note_inheritance(const char *command) {
  char *text;
  size_t length;
  FILE *note = open_memstream(&text, &length);
  if (!note) return;
  list_ignored_signals(note);
  fputc(';', note);
  list_open_descriptors(note);
  fprintf(note, ";%s", command);
  if (fclose(note) == 0) setenv("MUNGER_INHERITED", text, 1);
}

/* Given this variable, Node reads every certificate at start-up, which takes longer than all the rest. */
static void hide_certificates(void) {
  const char *path = getenv("NODE_EXTRA_CA_CERTS");
  if (path && setenv("MUNGER_EXTRA_CA_CERTS", path, 1) == 0) unsetenv("NODE_EXTRA_CA_CERTS");
}

/* Node would open /dev/null there, and output would be lost in silence. Opened the wrong way round, it fails each use. */
static void keep_closed(int fd, int wrong_way) {
  if (fcntl(fd, F_GETFD) >= 0) return;
  int opened = open("/dev/null", wrong_way);
  if (opened < 0 || opened == fd) return;
  dup2(opened, fd);
  close(opened);
}

/* Node takes some options for its own even after "--". os/process.ts removes the byte that is put before those. */
static char *disguised(char *word) {
  const char *bare = word + strspn(word, "\1");
  char *longer;
  int is_for_node = strncmp(bare, "--experimental-", 15) == 0 || strncmp(bare, "--env-file", 10) == 0;
  return is_for_node && asprintf(&longer, "\1%s", word) >= 0 ? longer : word;
}

static char *find_script(const char *command) {
  static char path[PATH_MAX + sizeof "start.cjs"];
  ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - 1);
  if (length <= 0 && !realpath(command, path)) return NULL;
  strcpy(strrchr(path, '/') + 1, "start.cjs");
  return path;
}

int main(int argc, char **argv) {
  const char *command = argc > 0 && strchr(argv[0], '/') ? argv[0] : (const char *)getauxval(AT_EXECFN);
  size_t flag_count = sizeof node_flags / sizeof *node_flags, count = 0;
  char **words = calloc(flag_count + argc + 5, sizeof *words), *script = find_script(command);
  if (!words || !script) {
    fprintf(stderr, "munger: cannot find where it is installed: %s\n", strerror(errno));
    return NOT_STARTED;
  }
  words[count++] = "node";
  for (size_t i = 0; i < flag_count; i++) words[count++] = node_flags[i];
  words[count++] = "--";
  words[count++] = script;
  for (int i = 1; i < argc; i++) words[count++] = disguised(argv[i]);
  keep_closed(STDIN_FILENO, O_WRONLY);
  keep_closed(STDOUT_FILENO, O_RDONLY);

  note_inheritance(command);
  hide_certificates();
  execvp("node", words);
  /* The install script leaves a link to the Node that ran it. */
  char *own_node;
  if (errno == ENOENT && asprintf(&own_node, "%.*s/node", (int)(strrchr(script, '/') - script), script) >= 0) execv(own_node, words);
  fprintf(stderr, "munger: cannot start node: %s. Munger needs Node 20 or later on PATH.\n", strerror(errno));
  return NOT_STARTED;
}
