#ifndef HOST_HANDLE_H
#define HOST_HANDLE_H

/** The addresses that a host name stands for. */
typedef struct HostHandle HostHandle;

#endif
