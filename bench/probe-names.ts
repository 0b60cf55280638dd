// The names that the `probes` workload asks about: mostly there on Linux, with some that are not.

function words(text: string): readonly string[] {
  return text.trim().split(/\s+/);
}

export const HEADERS = words(`
  alloca assert ctype dirent dlfcn endian errno execinfo fcntl fenv float getopt glob grp iconv ifaddrs inttypes
  langinfo limits locale malloc math netdb paths poll pthread pwd regex sched semaphore setjmp signal spawn stdarg
  stdatomic stdbool stddef stdint stdio stdlib string strings syslog termios time unistd utime wchar wctype sys/epoll
  sys/eventfd sys/file sys/inotify sys/ioctl sys/mman sys/param sys/prctl sys/random sys/resource sys/select
  sys/socket sys/stat sys/statvfs sys/time sys/types sys/uio sys/un sys/wait netinet/in arpa/inet windows io direct
  process winsock2 crt_externs mach/mach sys/event sys/ucred xlocale`);

export const FUNCTIONS = words(`
  accept4 aligned_alloc asprintf backtrace clock_gettime close_range copy_file_range dup3 epoll_create1 eventfd
  explicit_bzero faccessat fallocate fchmod fchown fdatasync flock fork fstatat fsync ftruncate futimens getauxval
  getentropy getifaddrs getline getpwuid_r getrandom getrlimit gettid gmtime_r inotify_init1 lchown link localtime_r
  lstat madvise memfd_create memmem memrchr mkdtemp mkostemp mmap mremap nanosleep newlocale openat pipe2 poll
  posix_fadvise posix_memalign posix_spawn ppoll prctl pread preadv pwrite pwritev readlink realpath reallocarray
  recvmmsg secure_getenv sendmmsg setenv setlocale sigaction splice statvfs statx stpcpy strcasestr strchrnul
  strerror_r strndup strnlen strsep strsignal strtod_l symlink syncfs timegm unsetenv uselocale utimensat vasprintf
  wcsnlen writev arc4random_stir getpeereid getprogname issetugid kqueue pledge setproctitle strtonum sysctlbyname
  unveil _aligned_malloc _snprintf`);

export const WARNINGS = words(`
  address aggregate-return alloca array-bounds bad-function-cast cast-align cast-qual char-subscripts comment
  conversion date-time declaration-after-statement disabled-optimization double-promotion duplicated-branches
  duplicated-cond empty-body endif-labels float-equal format=2 ignored-qualifiers implicit-fallthrough init-self
  inline int-conversion jump-misses-init logical-op missing-declarations missing-include-dirs missing-noreturn
  missing-prototypes nested-externs null-dereference old-style-definition overflow packed pointer-arith
  redundant-decls restrict return-type shadow shift-overflow=2 sign-compare strict-aliasing strict-prototypes
  switch-enum type-limits undef uninitialized vla write-strings no-unused-parameter no-missing-field-initializers
  no-format-truncation comma documentation newline-eof shorten-64-to-32 thread-safety no-gnu-case-range`);

export const SYMBOLS = words(`
  O_CLOEXEC O_DIRECT O_NOFOLLOW O_PATH O_TMPFILE O_NOATIME F_DUPFD_CLOEXEC F_GETPIPE_SZ F_ADD_SEALS F_OFD_SETLK
  AT_FDCWD AT_EMPTY_PATH POSIX_FADV_DONTNEED SPLICE_F_MOVE FALLOC_FL_KEEP_SIZE O_BINARY O_EXLOCK F_FULLFSYNC F_GETPATH
  F_NOCACHE`);

export const MEMBERS = words(`
  st_atim st_mtim st_ctim st_blksize st_blocks st_rdev st_nlink st_ino st_uid st_gid st_size st_mode st_birthtime
  st_flags st_gen st_mtimespec st_atimensec st_birthtim st_fstype st_vfstype`);

export const TYPES: readonly string[] = [
  'long long',
  'long double',
  'void *',
  ...words(
    'char short int long float double size_t ssize_t off_t time_t wchar_t pid_t uid_t ino_t dev_t mode_t intptr_t',
  ),
];
