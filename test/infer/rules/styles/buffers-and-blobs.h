// Buffers and blobs
#pragma once
#include <stddef.h>

typedef struct { unsigned char *data; size_t size; } blob;
typedef struct codec codec;
codec *codec_alloc(void);
void codec_dealloc(codec *c);
unsigned char *codec_encode(codec *c, const unsigned char *in, size_t n, size_t *out_size);
void codec_buffer_free(unsigned char *p);
blob *codec_dump(codec *c);
void blob_free(blob *b);
