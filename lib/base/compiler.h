/* Small things that C11 lacks. */
#ifndef BASE_COMPILER_H
#define BASE_COMPILER_H

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define PRINTF_LIKE(format_index, first_argument)                                                            \
    __attribute__((format(printf, format_index, first_argument)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* For the paths that every value of a file takes, and for those beside them that only faults take,
   whose buffers for messages so stay out of the hot frames. Judge a change there by instructions
   (valgrind --tool=callgrind), and then by `make bench PARTS=validation`. */
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define RARELY __attribute__((cold, noinline))

#endif
