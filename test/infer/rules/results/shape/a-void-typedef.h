// A void * typedef
#pragma once

typedef void *Session;
Session session_open(void);
void session_close(Session s);
