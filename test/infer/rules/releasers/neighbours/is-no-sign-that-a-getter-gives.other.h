typedef struct Tree Tree;
typedef char xchar;
void x_tree_free(Tree *t);
void x_free(void *p);
