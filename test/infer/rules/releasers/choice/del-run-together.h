// del, run together
#pragma once

typedef struct WINDOW WINDOW;
WINDOW *newwin(int w);
int delwin(WINDOW *w);
