// As much of os_log as the harness uses.
#define OS_LOG_DEFAULT ((void *)0)

void os_log(void *log, const char *format, ...) __attribute__((format(os_log, 2, 3)));
