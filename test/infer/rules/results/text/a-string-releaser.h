// A string releaser
#pragma once

typedef struct A A;

char *a_to_json(const A *a);
void xy_string_free(char *s);
void xy_run(void);
