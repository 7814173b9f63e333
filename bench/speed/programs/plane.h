typedef struct { double x, y; } bench_point;
typedef struct { int width, height; } bench_size;
typedef struct { float x, y; } bench_vector;

bench_point bench_shift(bench_point point, double by);
bench_size bench_widen(bench_size size, int by);
bench_vector bench_stretch(bench_vector vector, float by);

/* A function that takes its address gives a struct a class. */
void bench_vector_flip(bench_vector *vector);
