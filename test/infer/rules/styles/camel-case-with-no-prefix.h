// Camel case with no prefix
#pragma once

typedef void *SessionHandle;
typedef void *StreamHandle;
SessionHandle acquireSession(const char *user);
void releaseSession(SessionHandle s);
StreamHandle openStream(SessionHandle s);
int closeStream(StreamHandle s);
char *readLine(StreamHandle s);
void freeLine(char *line);
