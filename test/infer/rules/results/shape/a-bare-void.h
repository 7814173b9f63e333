// A bare void *
#pragma once

typedef struct A A;

void *xy_queue_new(void);
void xy_queue_destroy(void *q);
void *xy_user_data(A *a);
