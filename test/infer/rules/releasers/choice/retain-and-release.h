// Retain and release
#pragma once

typedef struct A A;

A *ACreate(void);
A *ARetain(A *a);
void ARelease(A *a);
