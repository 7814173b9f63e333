// parents, contexts, constants and originals are not wrapped
#pragma once

typedef struct A A;

typedef struct Stream Stream;
void stream_destroy(Stream *s);
A *a_new(void);
void a_free(A *a);
Stream *stream_nested_new(Stream *parent);
Stream *stream_new(A *pool);
Stream *stream_tee_new(const Stream *base);
Stream *stream_new_copy(Stream *base);
Stream *stream_begin(A *env, Stream *base);
