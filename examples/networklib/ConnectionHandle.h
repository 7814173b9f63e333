#ifndef CONNECTION_HANDLE_H
#define CONNECTION_HANDLE_H

/** An HTTP/1.1 connection that stays open from one page to the next. */
typedef struct ConnectionHandle ConnectionHandle;

#endif
