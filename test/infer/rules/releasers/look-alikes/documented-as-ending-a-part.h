// A comment that opens with "destroys" may be about a part.
#pragma once

typedef struct Item Item;
typedef struct Job Job;

Item *item_new(void);
/** Destroys the cached problems of an item. */
void item_wipe_problems(Item *item);

Job *job_new(void);
/** Destroys a job of any kind. */
void job_wipe_out(Job *job);
