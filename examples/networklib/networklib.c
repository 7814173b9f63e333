/* A small HTTP/1.1 client over POSIX sockets, or over Winsock on Windows. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "networklib.h"

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NAME = 272, MAX_ADDRESSES = 8, MAX_LINE = 8192, MAX_PAGE = 1 << 28, TIMEOUT_SECONDS = 30 };

/* What differs between the two */

#ifdef _WIN32
#include <winsock2.h>
#include <ws2tcpip.h>
#pragma comment(lib, "ws2_32")

#define strncasecmp _strnicmp
#define MSG_NOSIGNAL 0

static const DWORD TIMEOUT = TIMEOUT_SECONDS * 1000;

static bool startSockets(void) { return WSAStartup(MAKEWORD(2, 2), &(WSADATA){0}) == 0; }
static int lookupError(int status) { return status == EAI_MEMORY ? ENOMEM : EHOSTUNREACH; }
static void keepFromChildren(SOCKET socket) { SetHandleInformation((HANDLE)socket, HANDLE_FLAG_INHERIT, 0); }

/* Why the last call on a socket failed, as a value for errno. */
static int socketError(void) {
  switch (WSAGetLastError()) {
    case WSAEINTR: return EINTR;
    case WSAETIMEDOUT: return ETIMEDOUT;
    case WSAECONNREFUSED: return ECONNREFUSED;
    case WSAECONNRESET: return ECONNRESET;
    case WSAECONNABORTED: return ECONNABORTED;
    case WSAENETUNREACH: return ENETUNREACH;
    case WSAEHOSTUNREACH: return EHOSTUNREACH;
    default: return EIO;
  }
}
#else
#include <fcntl.h>
#include <netdb.h>
#include <strings.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

typedef int SOCKET;
#define INVALID_SOCKET (-1)
#define closesocket close

static const struct timeval TIMEOUT = {.tv_sec = TIMEOUT_SECONDS};

static bool startSockets(void) { return true; }
static int lookupError(int status) { return status == EAI_SYSTEM ? errno : EHOSTUNREACH; }
static void keepFromChildren(SOCKET socket) { fcntl(socket, F_SETFD, FD_CLOEXEC); }
static int socketError(void) { return errno == EAGAIN ? ETIMEDOUT : errno; }
#endif

struct HostHandle {
  char name[MAX_NAME]; /* with its port, for the Host header */
  size_t count;
  struct {
    struct sockaddr_storage address;
    socklen_t length;
  } addresses[MAX_ADDRESSES];
};

struct ConnectionHandle {
  HostHandle host; /* a copy, so that the caller's may be freed at once */
  SOCKET socket;   /* INVALID_SOCKET after the server has hung up */
  size_t start, end;
  char buffer[16384];
};

typedef struct {
  int status;
  bool started, chunked, keepAlive;
  long long length; /* -1: the body ends with the connection */
  char* body;
  size_t size, capacity;
} Response;

static bool fail(int cause) {
  errno = cause;
  return false;
}

/* Keeps a name or a path from breaking out of its line in the request. */
static bool isOneWord(const char* text) {
  if (!text || !*text) return false;
  for (; *text; text++)
    if ((unsigned char)*text <= ' ') return false;
  return true;
}

/* Hosts */

/* Cuts `text` into name and port. */
static bool splitPort(char* text, const char** name, const char** port) {
  char* rest = text + strcspn(text, *text == '[' ? "]" : ":");
  *name = text + (*text == '[');
  *port = "80";
  if (*rest == ']') *rest++ = '\0';
  if (*rest == '\0') return true;
  if (*rest != ':' || !isdigit((unsigned char)rest[1])) return false;
  *rest++ = '\0';
  *port = rest;
  return strtol(*port, &rest, 10) <= 65535 && *rest == '\0';
}

static bool resolve(const char* hostName, HostHandle* host) {
  char copy[MAX_NAME];
  const char *name, *port;
  if (!isOneWord(hostName) || strlen(hostName) >= MAX_NAME) return fail(EINVAL);
  strcpy(host->name, hostName);
  if (!splitPort(strcpy(copy, hostName), &name, &port)) return fail(EINVAL);
  if (!startSockets()) return fail(ENETDOWN);

  struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
  int status = getaddrinfo(name, port, &hints, &found);
  if (status != 0) return fail(lookupError(status));
  for (struct addrinfo* each = found; each && host->count < MAX_ADDRESSES; each = each->ai_next) {
    memcpy(&host->addresses[host->count].address, each->ai_addr, each->ai_addrlen);
    host->addresses[host->count++].length = (socklen_t)each->ai_addrlen;
  }
  freeaddrinfo(found);
  return true;
}

HostHandle* lookupHostByName(const char* hostName) {
  HostHandle* host = calloc(1, sizeof *host);
  if (!host || resolve(hostName, host)) return host;
  free(host);
  return NULL;
}

void freeHostHandle(HostHandle* host) { free(host); }

/* Connections */

static void hangUp(ConnectionHandle* connection) {
  int cause = errno;
  if (connection->socket != INVALID_SOCKET) closesocket(connection->socket);
  connection->socket = INVALID_SOCKET;
  connection->start = connection->end = 0;
  errno = cause;
}

static bool dial(ConnectionHandle* connection) {
  for (size_t index = 0; index < connection->host.count; index++) {
    const struct sockaddr* address = (const struct sockaddr*)&connection->host.addresses[index].address;
    connection->socket = socket(address->sa_family, SOCK_STREAM, 0);
    if (connection->socket != INVALID_SOCKET) {
      keepFromChildren(connection->socket);
      setsockopt(connection->socket, SOL_SOCKET, SO_RCVTIMEO, (const void*)&TIMEOUT, sizeof TIMEOUT);
      setsockopt(connection->socket, SOL_SOCKET, SO_SNDTIMEO, (const void*)&TIMEOUT, sizeof TIMEOUT);
      if (connect(connection->socket, address, connection->host.addresses[index].length) == 0) return true;
    }
    errno = socketError();
    hangUp(connection);
  }
  return false;
}

ConnectionHandle* connectToHost(HostHandle* host) {
  if (!host) {
    errno = EINVAL;
    return NULL;
  }
  ConnectionHandle* connection = calloc(1, sizeof *connection);
  if (!connection) return NULL;
  connection->host = *host;
  if (dial(connection)) return connection;
  free(connection);
  return NULL;
}

void closeConnection(ConnectionHandle* connection) {
  if (connection) hangUp(connection);
  free(connection);
}

/* Reading and writing */

static bool sendAll(ConnectionHandle* connection, const char* text, size_t size) {
  while (size > 0) {
    long sent = send(connection->socket, text, (int)size, MSG_NOSIGNAL);
    if (sent < 0 && socketError() == EINTR) continue;
    if (sent < 0) return fail(socketError());
    text += sent;
    size -= (size_t)sent;
  }
  return true;
}

/* Makes sure the buffer holds something. The end of the stream is ENOTCONN. */
static bool fill(ConnectionHandle* connection) {
  while (connection->start == connection->end) {
    long received = recv(connection->socket, connection->buffer, sizeof connection->buffer, 0);
    if (received < 0 && socketError() == EINTR) continue;
    if (received <= 0) return fail(received == 0 ? ENOTCONN : socketError());
    connection->start = 0;
    connection->end = (size_t)received;
  }
  return true;
}

static bool readLine(ConnectionHandle* connection, char line[MAX_LINE]) {
  for (size_t length = 0; length < MAX_LINE; length++) {
    if (!fill(connection)) return false;
    line[length] = connection->buffer[connection->start++];
    if (line[length] != '\n') continue;
    line[length - (length > 0 && line[length - 1] == '\r')] = '\0';
    return true;
  }
  return fail(EPROTO);
}

static bool append(Response* response, const char* bytes, size_t size) {
  if (size > MAX_PAGE - response->size) return fail(EFBIG);
  if (response->size + size >= response->capacity) {
    size_t capacity = 2 * (response->size + size) + 1;
    char* body = realloc(response->body, capacity);
    if (!body) return false;
    response->body = body;
    response->capacity = capacity;
  }
  memcpy(response->body + response->size, bytes, size);
  response->size += size;
  response->body[response->size] = '\0';
  return true;
}

/* Adds `length` bytes to the body; with -1, all that is left. */
static bool readBytes(ConnectionHandle* connection, Response* response, long long length) {
  while (length != 0) {
    if (!fill(connection)) return length < 0 && errno == ENOTCONN;
    size_t size = connection->end - connection->start;
    if (length > 0 && (long long)size > length) size = (size_t)length;
    if (!append(response, connection->buffer + connection->start, size)) return false;
    connection->start += size;
    if (length > 0) length -= (long long)size;
  }
  return true;
}

/* HTTP */

static const char* valueOf(const char* line, const char* name) {
  size_t length = strlen(name);
  if (strncasecmp(line, name, length) != 0 || line[length] != ':') return NULL;
  return line + length + 1 + strspn(line + length + 1, " \t");
}

static bool mentions(const char* value, const char* word) {
  for (; *value; value++)
    if (strncasecmp(value, word, strlen(word)) == 0) return true;
  return false;
}

static bool readHead(ConnectionHandle* connection, Response* response) {
  char line[MAX_LINE];
  int minor;
  if (!readLine(connection, line)) return false;
  if (sscanf(line, "HTTP/1.%1d %3d", &minor, &response->status) != 2) return fail(EPROTO);
  response->keepAlive = minor > 0;
  response->length = -1;
  while (readLine(connection, line)) {
    const char* value;
    if (*line == '\0') return true;
    if ((value = valueOf(line, "Transfer-Encoding"))) response->chunked = mentions(value, "chunked");
    if ((value = valueOf(line, "Connection")) && mentions(value, "close")) response->keepAlive = false;
    if ((value = valueOf(line, "Content-Length"))) {
      if (!isdigit((unsigned char)*value)) return fail(EPROTO);
      response->length = strtoll(value, NULL, 10);
    }
  }
  return false;
}

static bool readChunks(ConnectionHandle* connection, Response* response) {
  char line[MAX_LINE];
  for (;;) {
    if (!readLine(connection, line)) return false;
    if (!isxdigit((unsigned char)*line)) return fail(EPROTO);
    long long length = strtoll(line, NULL, 16);
    if (length == 0) break;
    if (!readBytes(connection, response, length) || !readLine(connection, line)) return false;
  }
  while (readLine(connection, line))
    if (*line == '\0') return true;
  return false;
}

static bool exchange(ConnectionHandle* connection, const char* page, Response* response) {
  char request[MAX_LINE];
  const char* format = "GET %s%s HTTP/1.1\r\nHost: %s\r\nConnection: keep-alive\r\n\r\n";
  int size = snprintf(request, sizeof request, format, *page == '/' ? "" : "/", page, connection->host.name);
  if (size >= MAX_LINE) return fail(ENAMETOOLONG);
  if (!sendAll(connection, request, (size_t)size) || !fill(connection)) return false;
  response->started = true;
  do {
    if (!readHead(connection, response)) return false;
  } while (response->status / 100 == 1);
  if (!append(response, "", 0)) return false;
  if (response->status == 204 || response->status == 304) return true;
  if (response->chunked) return readChunks(connection, response);
  if (response->length < 0) response->keepAlive = false;
  return readBytes(connection, response, response->length);
}

static bool fetch(ConnectionHandle* connection, const char* page, Response* response) {
  if (!connection || !isOneWord(page)) return fail(EINVAL);
  bool done = connection->socket != INVALID_SOCKET && exchange(connection, page, response);
  /* A server may close a connection that is idle. Nothing has been answered yet, so ask again. */
  if (!done && !response->started && (connection->socket == INVALID_SOCKET || errno != ETIMEDOUT)) {
    hangUp(connection);
    done = dial(connection) && exchange(connection, page, response);
  }
  if (!done || !response->keepAlive) hangUp(connection);
  return done && (response->status / 100 == 2 || fail(response->status == 404 ? ENOENT : EIO));
}

char* retrieveWebPage(ConnectionHandle* connection, const char* page) {
  Response response = {0};
  if (fetch(connection, page, &response)) return response.body;
  free(response.body);
  return NULL;
}

void freeWebPage(char* page) { free(page); }
