// A counted one is not wrapped
#pragma once

typedef struct Stream Stream;
Stream *stream_ref(Stream *s);
void stream_unref(Stream *s);
Stream *stream_buffered_new(Stream *base);
