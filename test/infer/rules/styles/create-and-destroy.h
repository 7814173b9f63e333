// Create and destroy
#pragma once

typedef struct Counter Counter;
Counter *counter_create(int start);
Counter *counter_clone(const Counter *c);
void counter_destroy(Counter *c);
char *counter_to_string(const Counter *c);
void counter_free_string(char *s);
void counter_add(Counter *c, int n);
