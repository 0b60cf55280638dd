/*
 * Runs a command, and prints its seconds, its CPU seconds and its peak kilobytes on standard error.
 * Unlike `time`, it also counts the processes that the command never waits for, such as kaon's lanes.
 */
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static double seconds_of(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

int main(int argc, char **argv) {
  if (argc < 2 || prctl(PR_SET_CHILD_SUBREAPER, 1) != 0) return 2;
  double start = now();
  pid_t command = fork();
  if (command == 0) {
    dup2(STDOUT_FILENO, STDERR_FILENO);
    execvp(argv[1], argv + 1);
    perror(argv[1]);
    _exit(127);
  }
  int status;
  if (command < 0 || waitpid(command, &status, 0) < 0) return 2;
  double end = now();

  /* A daemon that is still there after a second is left out. */
  for (pid_t orphan; (orphan = waitpid(-1, NULL, WNOHANG)) >= 0 && now() < end + 1;) {
    if (orphan == 0) usleep(1000);
  }
  struct rusage usage;
  getrusage(RUSAGE_CHILDREN, &usage);
  fprintf(stderr, "%f %f %ld", end - start, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime), usage.ru_maxrss);
  return status != 0;
}
