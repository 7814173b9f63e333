// Peek beside unref
#pragma once

void *lib_class_peek(int type);
void lib_class_unref(void *p);
