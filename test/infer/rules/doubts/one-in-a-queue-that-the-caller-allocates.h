// One in a queue that the caller allocates
#pragma once

typedef struct Block { struct Block *next; } Block;
typedef struct Queue { Block stop; } Queue;
Block *block_new(int size);
void block_free(Block *b);
Block *peekq(Queue *q);
