/* Preloaded, it takes away what the variable LACKS names: flock, fcntl (its locks) or mmap (shared). */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static int lacks(const char *call) {
  const char *calls = getenv("LACKS");
  return calls && strstr(calls, call) && (errno = ENOSYS);
}

int flock(int file, int operation) {
  return lacks("flock") ? -1 : syscall(SYS_flock, file, operation);
}

int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void *argument = va_arg(rest, void *);
  va_end(rest);
  int is_lock = command == F_SETLK || command == F_SETLKW || command == F_GETLK;
  return is_lock && lacks("fcntl") ? -1 : syscall(SYS_fcntl, file, command, argument);
}
int fcntl64(int file, int command, ...) __attribute__((alias("fcntl")));

void *mmap(void *at, size_t length, int protection, int flags, int file, off_t offset) {
  if (file >= 0 && (flags & MAP_SHARED) && lacks("mmap")) return MAP_FAILED;
  return (void *)syscall(SYS_mmap, at, length, protection, flags, file, offset);
}
void *mmap64(void *, size_t, int, int, int, off64_t) __attribute__((alias("mmap")));
