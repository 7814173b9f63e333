/* A bound function is called through a thunk, so that its thread is watched for exactly as long as it runs.
   The thunk keeps the return address aside and leaves the stack as it was, so it needs to know no signature. */
#include "observer.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

#define MAX_FUNCTIONS 16384
#define TEXT(value) #value
#define REPEAT(count) ".rept " TEXT(count) "\n"

enum { THUNK_SIZE = 16 };

typedef struct {
  void *return_address;
  uint16_t function;
} Frame;

PER_THREAD int watching;
static PER_THREAD Frame *frames;
static PER_THREAD size_t depth, room;
/* By their numbers, which start at 1. */
static void *targets[MAX_FUNCTIONS];
static uint16_t target_count = 1;

uint16_t current_function(void) { return depth ? frames[depth - 1].function : 0; }

__attribute__((used)) void *call_starts(uint16_t function, void *return_address) {
  if (depth == room) {
    int code = errno;
    frames = real_realloc(frames, (room = 2 * room + 16) * sizeof *frames);
    if (!frames) abort();
    errno = code;
  }
  frames[depth++] = (Frame){return_address, function};
  watching++;
  return targets[function];
}

__attribute__((used)) void *call_ends(void) {
  watching--;
  return frames[--depth].return_address;
}

extern const char thunks[] __attribute__((visibility("hidden")));

#if defined(__x86_64__)
__asm__(".pushsection .text\n.balign 16\n.globl thunks\n.hidden thunks\nthunks:\n.set number, 0\n"
        REPEAT(MAX_FUNCTIONS) "mov $number, %r11d\njmp through\n.balign 16\n.set number, number + 1\n.endr\n"
        "through:\n"
        ".irp r, rdi, rsi, rdx, rcx, r8, r9, rax\npush %\\r\n.endr\n"
        "sub $128, %rsp\n"
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7\nmovups %xmm\\n, 16 * \\n(%rsp)\n.endr\n"
        "mov %r11d, %edi\nmov 184(%rsp), %rsi\ncall call_starts\nmov %rax, %r11\n"
        ".irp n, 0, 1, 2, 3, 4, 5, 6, 7\nmovups 16 * \\n(%rsp), %xmm\\n\n.endr\n"
        "add $128, %rsp\n"
        ".irp r, rax, r9, r8, rcx, rdx, rsi, rdi\npop %\\r\n.endr\n"
        "add $8, %rsp\ncall *%r11\n"
        "push %rax\npush %rdx\nsub $32, %rsp\nmovups %xmm0, (%rsp)\nmovups %xmm1, 16(%rsp)\n"
        "call call_ends\nmov %rax, %r11\n"
        "movups (%rsp), %xmm0\nmovups 16(%rsp), %xmm1\nadd $32, %rsp\npop %rdx\npop %rax\n"
        "push %r11\nret\n.popsection");
#else
#define SAVED(op)                                                                                                    \
  op " q0, q1, [sp]\n" op " q2, q3, [sp, #32]\n" op " q4, q5, [sp, #64]\n" op " q6, q7, [sp, #96]\n"                 \
  op " x0, x1, [sp, #128]\n" op " x2, x3, [sp, #144]\n" op " x4, x5, [sp, #160]\n" op " x6, x7, [sp, #176]\n"        \
  op " x8, x9, [sp, #192]\n"
__asm__(".pushsection .text\n.balign 16\n.globl thunks\n.hidden thunks\nthunks:\n.set number, 0\n"
        REPEAT(MAX_FUNCTIONS) "mov w17, #number\nb through\n.balign 16\n.set number, number + 1\n.endr\n"
        "through:\n"
        "sub sp, sp, #208\n" SAVED("stp") "mov w0, w17\nmov x1, x30\nbl call_starts\nmov x16, x0\n"
        SAVED("ldp") "add sp, sp, #208\nblr x16\n"
        "sub sp, sp, #208\n" SAVED("stp") "bl call_ends\nmov x30, x0\n"
        SAVED("ldp") "add sp, sp, #208\nret\n.popsection");
#endif

/* The thunk of a function, with its number as the first answer. With none left, it is the function itself. */
EXPORT const void *gf_thunk(void *target) {
  lock();
  uint16_t number = 1;
  while (number < target_count && targets[number] != target) number++;
  if (number == target_count && target_count < MAX_FUNCTIONS) targets[target_count++] = target;
  unlock();
  answers[0] = number;
  return number < MAX_FUNCTIONS ? thunks + number * THUNK_SIZE : target;
}

/* For the time in which a library is loaded. Threads take turns, so that none relinks what another is still linking. */
EXPORT void gf_watch_loading(bool starts) {
  static pthread_mutex_t turn = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
  if (starts) pthread_mutex_lock(&turn);
  adopt_new_images();
  watching += starts ? 1 : -1;
  if (!starts) pthread_mutex_unlock(&turn);
}
