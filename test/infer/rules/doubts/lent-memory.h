#include <stddef.h>
typedef struct gl_buffer gl_buffer;
void gl_free(void *memory);
const char *gl_buffer_label(gl_buffer *b);
const char *gl_version(void);
unsigned char *gl_buffer_map(gl_buffer *b, size_t *size);
void gl_buffer_unmap(gl_buffer *b);
unsigned char *gl_buffer_pack(gl_buffer *b, size_t *size);
int gl_buffer_run(gl_buffer *b, size_t *available_out, unsigned char **next_out);
int gl_buffer_make(gl_buffer *b, size_t *out_len, unsigned char **out);
