// Functions whose lowered code is run by machine.ts. They need no C library, and report through `see`.
typedef long long word;
typedef struct { word *a, *b; } pair;
typedef struct { word w[40]; } large;
typedef struct { int count; word wide; } counted;

#ifdef _WIN32
#define API __declspec(dllexport)
#define IMPORTED __declspec(dllimport)
#else
#define API
#define IMPORTED
#endif
#define LOCAL static __attribute__((noinline))

word see(word);
word see_last(word, word, word, word, word, word, word, word, word, word);
void touch(void *);
__attribute__((noreturn)) void abort(void);
IMPORTED extern word shared;

API void swap(pair *p) { word *a = p->a; p->a = p->b; p->b = a; }
API void make_pair(pair *p, word *a, word *b) { p->a = a; p->b = b; }
API void both(pair *p, word *a) { p->a = a; p->b = a; }
API void clear(pair *p) { p->a = 0; p->b = 0; }
API void advance(pair *p) { p->a++; p->b++; }
API void split(pair *p, pair *q) { pair t = *p; *q = t; see((word)t.b); }
API void reverse(word *p) { word a = p[0], b = p[1], c = p[2], d = p[3]; p[0] = d; p[1] = c; p[2] = b; p[3] = a; }
API word copy_large(large *p, large *q) { *q = *p; return 0; }
API word *element(word *p, int index) { return p + index; }
API word *untag(word *p) { return (word *)((word)p & ~7LL); }
API word narrow(signed char *p) { return p[0] + (word)((unsigned short *)p)[4]; }
API word *either(word *p, word *q, word n) { return n > 3 ? p : q; }
API word *unsigned_either(word *p, word *q, unsigned n) { return n > 3 ? p : q; }
API word is_null(word *p) { return p == 0; }
API word sign(int n) { if (n < 0) return see(1) + 1; return 5; }
API word flag(word n) { if (n & 16) see(1); return 0; }
API word checked(word *p, word *q) { if (!p || !q) return -22; see(*p); return *q; }
API word ranged(word a, word b) { if (a == 3 && b > 7) see(1); else touch(0); return 0; }
API word wide_constant(void) { return 0x123456789abLL; }
API word negative_constant(void) { return -100000; }

API void retain(counted *p) { __atomic_fetch_add(&p->count, 1, __ATOMIC_RELAXED); }
API void release(counted *p) { if (__atomic_sub_fetch(&p->count, 1, __ATOMIC_ACQ_REL) == 0) see(1); }
API void release_wide(counted *p) { if (__atomic_fetch_sub(&p->wide, 1, __ATOMIC_ACQ_REL) == 1) see(1); }
API void release_plainly(counted *p) { if (--p->count == 0) see(1); }
API word exchange(word *p, word n) { return __atomic_exchange_n(p, n, __ATOMIC_SEQ_CST); }
API void publish(word *p, word old, word n) { __sync_val_compare_and_swap(p, old, n); }

LOCAL word helper(word *p) { see(p[1]); return p[0]; }
API word tail(word *p) { return helper(p + 1); }
API word tail_if(word *p) { return p ? see(*p) : 0; }
API word tail_through(word (*f)(word), word n) { return f(n + 1); }
API word many(word n) { return see_last(1, 2, 3, 4, 5, 6, 7, 8, 9, n) + 1; }
API word tenth(word a, word b, word c, word d, word e, word f, word g, word h, word i, word j) { return j; }
API word deep(word n) { word buffer[9000]; buffer[8999] = n; touch(buffer); return buffer[8999]; }
API word sized(word n) { touch(__builtin_alloca(n)); return n; }
API word fails(word *p) { if (!p) abort(); return *p; }
LOCAL __attribute__((cold)) void complain(word n) { see(n); }
API word rare(word *p) { word n = see(1); if (!p) { complain(2); complain(3); n++; } see(4); return n; }

word (*hook)(word) = see;
API void set_hook(word (*f)(word)) { hook = f; }
API word hooked(word n) { return hook(n); }
API word imported(void) { return (word)&shared; }
static word kept;
API word *keep(word n) { kept = n; return &kept; }
API word recall(word n) { keep(n); see(0); return kept; }

#define CASE(n) case n: see(n); touch(0);
#define CASES(n) CASE(n) break; CASE(n + 1) return 1; CASE(n + 2) touch(0); break; CASE(n + 3) return 2; \
  CASE(n + 4) touch(0); return 3; CASE(n + 5) return 4; CASE(n + 7) touch(0); touch(0); break;
API word choose(int n) { switch (n) { CASES(10) default: see(99); } return 0; }
API word choose_stored(unsigned char *p) { switch (*p) { CASES(200) } return 0; }
API word choose_surely(unsigned n) { switch (n) { CASES(0) default: __builtin_unreachable(); } return 0; }
API word interpret(unsigned char *p) {
  static void *const labels[] = {&&one, &&two, &&three};
  goto *labels[*p];
one: see(1); return 1;
two: touch(0); see(2); return 2;
three: see(3); touch(0); return 3;
}
