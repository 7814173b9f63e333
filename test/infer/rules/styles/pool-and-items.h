// Pool and items
#pragma once

typedef struct vk_pool vk_pool;
typedef struct vk_item vk_item;
vk_pool *vk_pool_new(void);
void vk_pool_free(vk_pool *pool);
int vk_pool_count(const vk_pool *pool);
vk_item *vk_item_new(vk_pool *pool, int value);
void vk_item_free(vk_item *item);
vk_pool *vk_item_pool(vk_item *item);
vk_item *vk_pool_first(vk_pool *pool);
char *vk_item_describe(const vk_item *item);
void vk_string_free(char *s);
const char *vk_item_name(const vk_item *item);
