// As much of the C library as the harness uses.
#include <stddef.h>

typedef struct FILE FILE;

FILE *fopen(const char *path, const char *mode);
size_t fread(void *buffer, size_t size, size_t count, FILE *file);
size_t fwrite(const void *buffer, size_t size, size_t count, FILE *file);
int fputs(const char *text, FILE *file);
int fprintf(FILE *file, const char *format, ...);
int ferror(FILE *file);
int fclose(FILE *file);
