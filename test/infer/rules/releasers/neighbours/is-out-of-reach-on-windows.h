// Is out of reach on Windows
// options: {"target": "x86_64-pc-windows-msvc"}
#pragma once
#include "is-out-of-reach-on-windows.other.h"

Tree *lib_parse(const char *text);
