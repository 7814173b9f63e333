// Strings with their own free
#pragma once

typedef struct Greeter Greeter;
Greeter *greeter_new(const char *name);
void greeter_delete(Greeter *g);
char *greeter_greet(Greeter *g);
void greeter_free_text(char *text);
char *greeter_shout(Greeter *g);
