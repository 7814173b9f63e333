// A struct that an initialiser only uses
#pragma once

typedef struct { char *data; } S;
typedef struct { int n; } Timer;
int s_init(S *s);
int s_close(S *s);
int x_timer_init(S *s, Timer *timer);
