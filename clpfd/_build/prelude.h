/* Comes before the C that mypyc writes. */
#include <Python.h>
#include <CPy.h>

#if defined(__clang__)
#define UNOPTIMISED __attribute__((noinline, optnone))
#elif defined(__GNUC__)
#define UNOPTIMISED __attribute__((noinline, optimize("O0")))
#else
#define UNOPTIMISED
#endif

/* Nearly every operation has a path for errors, which is not worth optimising or inlining. */
#ifdef __GNUC__
#define COLD(function) __attribute__((cold, noinline)) __typeof__(function) function
COLD(CPy_AddTraceback);
COLD(CPy_AttributeError);
COLD(CPy_TypeError);
COLD(CPy_TypeErrorTraceback);
#endif

/* Freeing a list recurses down its cells. Python 3.13 lets that go 10,000 deep, which overflows a small
   stack. So objects past a depth of 24 wait in a chain, through their unused reference counts, and are
   freed from a depth of 12. */
#ifndef Py_GIL_DISABLED
extern int clpfd_freeing_depth;
extern PyObject *clpfd_unfreed;

#undef CPy_TRASHCAN_BEGIN
#define CPy_TRASHCAN_BEGIN(object, dealloc) \
    if (unlikely(clpfd_freeing_depth >= 24) && Py_TYPE(object)->tp_dealloc == (destructor)dealloc) { \
        *(PyObject **)object = clpfd_unfreed; \
        clpfd_unfreed = (PyObject *)object; \
        return; \
    } \
    clpfd_freeing_depth++;

void clpfd_free_the_rest(void);

#undef CPy_TRASHCAN_END
#define CPy_TRASHCAN_END(object) \
    if (unlikely(clpfd_freeing_depth == 12)) clpfd_free_the_rest(); \
    clpfd_freeing_depth--;

#ifdef CLPFD_DEFINITIONS
int clpfd_freeing_depth;
PyObject *clpfd_unfreed;

CPy_NOINLINE void clpfd_free_the_rest(void) {
    while (clpfd_unfreed != NULL) {
        PyObject *object = clpfd_unfreed;
        clpfd_unfreed = *(PyObject **)object;
        *(PyObject **)object = NULL;
        Py_TYPE(object)->tp_dealloc(object);
    }
}
#endif
#endif
