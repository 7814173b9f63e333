// A header with no comments and undeclared types gives all three pairs
#pragma once

HostHandle* lookupHostByName(const char* hostName);
void freeHostHandle(HostHandle* host);
ConnectionHandle* connectToHost(HostHandle* host);
void closeConnection(ConnectionHandle* connection);
char* retrieveWebPage(ConnectionHandle* connection, const char* page);
void freeWebPage(char* page);
