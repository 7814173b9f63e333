// Key value store
#pragma once

typedef struct kv kv;
typedef struct kv_txn kv_txn;
typedef struct kv_cursor kv_cursor;
int kv_open(const char *path, kv **out);
int kv_close(kv *db);
int kv_delete(kv *db, const char *key);
int kv_drop(kv *db);
char *kv_get(kv *db, const char *key);
void kv_free(void *p);
const char *kv_errmsg(kv *db);
kv_txn *kv_begin(kv *db);
int kv_commit(kv_txn *txn);
void kv_rollback(kv_txn *txn);
kv_cursor *kv_scan(kv *db, const char *prefix);
void kv_cursor_close(kv_cursor *c);
