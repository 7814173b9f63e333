// Destroy beside close, where some are opened and some are new
#pragma once

typedef struct Stream Stream;
void stream_destroy(Stream *s);
int stream_close(Stream *s);
Stream *stream_new(int fd);
Stream *stream_open(const char *path);
