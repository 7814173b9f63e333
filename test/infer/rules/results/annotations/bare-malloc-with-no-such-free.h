// Bare malloc with no such free
#pragma once

char *get(int n) __attribute__((malloc));
