// A thread's exit
#pragma once

typedef struct ThreadPool ThreadPool;
ThreadPool *lib_thread_pool_new(int n);
void lib_thread_exit(void *result);
