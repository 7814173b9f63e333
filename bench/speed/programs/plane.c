#include "plane.h"

bench_point bench_shift(bench_point point, double by) { return point.x += by, point; }
bench_size bench_widen(bench_size size, int by) { return size.width += by, size; }
bench_vector bench_stretch(bench_vector vector, float by) { return vector.x += by, vector; }
void bench_vector_flip(bench_vector *vector) { vector->x = -vector->x; }
