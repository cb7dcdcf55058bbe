
/* What hot_paths.py puts into mypyc's C. */
#if defined(__GNUC__) && !defined(Py_GIL_DISABLED)
#define INLINED inline __attribute__((always_inline))

/* Python itself insists on inlining this only from 3.12 on. */
#if PY_VERSION_HEX < 0x030C0000 && !defined(Py_REF_DEBUG)
static INLINED void clpfd_release(PyObject *object) {
    if (unlikely(--object->ob_refcnt == 0)) _Py_Dealloc(object);
}
#undef Py_DECREF
#define Py_DECREF(object) clpfd_release((PyObject *)(object))
#endif

/* The machine's registers are a list. An index that is out of range goes to mypyc's own functions. */
#define IS_WITHIN(list, index) likely((uint64_t)(index) < (uint64_t)Py_SIZE(list))
#define ITEM(list, index) ((PyListObject *)(list))->ob_item[index]

static INLINED PyObject *clpfd_get_item(PyObject *list, int64_t index) {
    return IS_WITHIN(list, index) ? Py_NewRef(ITEM(list, index)) : CPyList_GetItemInt64(list, index);
}

static INLINED bool clpfd_set_item(PyObject *list, int64_t index, PyObject *value) {
    if (!IS_WITHIN(list, index)) return CPyList_SetItemInt64(list, index, value);
    PyObject *old = ITEM(list, index);
    ITEM(list, index) = value;
    Py_DECREF(old);
    return true;
}

/* Of a small positive integer, which mypyc keeps doubled. */
static INLINED CPyTagged clpfd_bit_length(CPyTagged value) {
    if (!CPyTagged_CheckShort(value) || (Py_ssize_t)value <= 0) return CPyTagged_BitLength(value);
    return (CPyTagged)(63 - __builtin_clzll(value)) << 1;
}

#define CPyTagged_BitLength clpfd_bit_length
#define CPyList_GetItemInt64 clpfd_get_item
#define CPyList_SetItemInt64 clpfd_set_item
#else
#define INLINED
#endif

/* Freed objects are linked through their unused reference counts. That would hide them from a sanitizer. */
#if defined(Py_GIL_DISABLED) || defined(__SANITIZE_ADDRESS__)
#define KEEP_FOR_REUSE(list, object) Py_TYPE(object)->tp_free(object)
#define TAKE_FOR_REUSE(list) list = NULL
#else
#define KEEP_FOR_REUSE(list, object) \
    if (likely(list##_count < 32768)) { \
        list##_count++; \
        memcpy(object, &list, sizeof(void *)); \
        list = object; \
    } else { \
        Py_TYPE(object)->tp_free(object); \
    }

#define TAKE_FOR_REUSE(list) do { \
        void *taken = list; \
        list##_count--; \
        memcpy(&list, taken, sizeof(void *)); \
        memset(taken, 0, sizeof(void *)); \
    } while (0)
#endif
