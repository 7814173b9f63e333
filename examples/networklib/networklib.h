#ifndef NETWORKLIB_H
#define NETWORKLIB_H

#include "HostHandle.h"
#include "ConnectionHandle.h"

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Resolves a host name. Sets errno if it fails.
 * @param hostName `name`, `name:port` or `[IPv6 address]:port`. The default port is 80.
 */
HostHandle* lookupHostByName(const char* hostName);
void freeHostHandle(HostHandle* host);

/** Opens a TCP connection. Sets errno if it fails. */
ConnectionHandle* connectToHost(HostHandle* host);
void closeConnection(ConnectionHandle* connection);

/**
 * Fetches the body of a page. Sets errno if it fails: ENOENT for status 404, EIO for any other that is no success.
 * @param page A path such as `/index.html`.
 */
char* retrieveWebPage(ConnectionHandle* connection, const char* page);
void freeWebPage(char* page);

#ifdef __cplusplus
}
#endif

#endif
