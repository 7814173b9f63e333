// An end that is a position
#pragma once

typedef struct A A;

typedef struct { int at; } Place;
A *a_open(void);
Place a_end(const A *a);
