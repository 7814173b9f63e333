#include <stddef.h>
#include <stdint.h>
typedef struct px_stmt px_stmt;
typedef struct px_num px_num;
typedef struct px_match_data px_match_data;
typedef struct px_match_context px_match_context;
typedef uint32_t px_flags_t;
typedef uint64_t px_uint64_t;
typedef enum { PX_DOWN, PX_UP } px_rounding;

void px_draw(int /* x */, int /* y */, unsigned /* line_width */);
/** @param from The first.
 *  @param to The last. */
int px_span(int, int);
/** px_clamp(low, high) limits it. */
int px_clamp(int, int);
/* The second argument is the index of the parameter. The third argument is the value to bind. */
int px_bind_int(px_stmt *, int, int);
void px_set_limit(px_stmt *, int);
void px_set_size(px_stmt *, int, int);
int px_find_by_id(px_stmt *, px_uint64_t);
int px_column_int(px_stmt *, int column);
int px_column_type(px_stmt *, int column);
double px_column_double(px_stmt *, int);
int px_match(px_stmt *, const uint8_t *, size_t, size_t, px_flags_t, px_match_data *, px_match_context *);
void px_add(px_num *, const px_num *, const px_num *, px_rounding);
void px_negate(px_num *, const px_num *);
int px_compare(const px_num *, const px_num *);
void px_on_move(void (*)(int /* dx */, px_flags_t));

// The keys of a result stay as they were released.
void px_get_extent(px_stmt *, int, int * /* width */, int * /* height */);
