// Wrapped by a constructor of its type
#pragma once

typedef struct Stream Stream;
void stream_destroy(Stream *s);
Stream *stream_buffered_new(Stream *s);
Stream *stream_new_gzip(Stream *inner);
