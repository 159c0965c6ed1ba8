/* Scalars as bytes for Java. */

/* The tags of a tape. `TapeReader` describes what follows each. */
enum { T_FALSE, T_TRUE, T_NONE, T_INT, T_FLOAT, T_ASCII, T_STR, T_BYTES, T_NEW_NAME, T_NAME, T_STAYS };
enum { T_LIST = T_STAYS + 1, T_TUPLE, T_DICT };

enum { MOST_BYTES = 1 << 20, NAMES = 256 };

/* UNUSUAL and FULL leave a value to Python. FAILED comes with an exception. */
typedef enum { DONE, UNUSUAL, FULL, FAILED } Outcome;

typedef struct {
    char *bytes;
    size_t size, capacity;
    /* A bit for each tag that was written. */
    unsigned tags;
    /* The strings that Java has under each number. They are owned, so no other can get the same address. */
    PyObject *names[NAMES];
} Tape;

static void free_tape(Tape *tape) {
    free(tape->bytes);
    for (int i = 0; i < NAMES && (tape->tags & 1 << T_NEW_NAME); i++) {
        Py_XDECREF(tape->names[i]);
    }
}

/* A tag, the low bytes of a number, and then some content. */
static inline Outcome put(Tape *tape, int tag, int64_t number, size_t width, const char *content, size_t size) {
    if (1 + sizeof number + size > tape->capacity - tape->size) {
        size_t capacity = 2 * (tape->size + size) + 4096;
        char *bytes = realloc(tape->bytes, capacity);
        if (bytes == NULL) {
            PyErr_NoMemory();
            return FAILED;
        }
        tape->bytes = bytes;
        tape->capacity = capacity;
    }
    char *end = tape->bytes + tape->size;
    tape->size += 1 + width + size;
    tape->tags |= 1u << tag;
    *end = (char)tag;
    memcpy(end + 1, &number, sizeof number);
    if (size >= 8 && size <= 16) { /* these two are inlined */
        memcpy(end + 1 + width, content, 8);
        memcpy(end + 1 + width + size - 8, content + size - 8, 8);
    } else if (size > 0) {
        memcpy(end + 1 + width, content, size);
    }
    return DONE;
}

static inline Outcome put_run(Tape *tape, int tag, const char *content, Py_ssize_t size) {
    return tape->size + (size_t)size > MOST_BYTES ? FULL : put(tape, tag, size, 4, content, (size_t)size);
}

static inline Outcome put_text(Tape *tape, PyObject *text) {
    Py_ssize_t size, length = PyUnicode_GetLength(text);
    if (length > MOST_BYTES) {
        return FULL; /* before it is encoded */
    }
    const char *utf8 = PyUnicode_AsUTF8AndSize(text, &size);
    if (utf8 != NULL) {
        return put_run(tape, size == length ? T_ASCII : T_STR, utf8, size);
    }
    if (!PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
        return FAILED;
    }
    PyErr_Clear(); /* a lone surrogate */
    return UNUSUAL;
}

/* Text that is likely to recur, such as a key or a category, travels once. */
static inline Outcome put_name(Tape *tape, PyObject *text) {
    int number = (int)((uint64_t)(uintptr_t)text * UINT64_C(0x9E3779B97F4A7C15) >> 56);
    if (tape->names[number] == text) {
        return put(tape, T_NAME, number, 1, NULL, 0);
    }
    size_t start = tape->size;
    Outcome outcome = put(tape, T_NEW_NAME, number, 1, NULL, 0);
    outcome = outcome == DONE ? put_text(tape, text) : outcome;
    if (outcome == DONE) {
        Py_XDECREF(tape->names[number]);
        Py_INCREF(text);
        tape->names[number] = text;
    } else {
        tape->size = start;
    }
    return outcome;
}

/* The eight bytes of an exact int or float. False if it needs more. */
static inline int number_bits(PyObject *number, int64_t *bits) {
    int overflow = 0;
    if (PyFloat_CheckExact(number)) {
        double real = PyFloat_AsDouble(number);
        memcpy(bits, &real, sizeof real);
    } else {
        *bits = PyLong_AsLongLongAndOverflow(number, &overflow);
    }
    return !overflow;
}

static inline __attribute__((always_inline)) Outcome put_scalar(Tape *tape, PyObject *value) {
    if (PyUnicode_CheckExact(value)) {
        return Py_REFCNT(value) > 3 ? put_name(tape, value) : put_text(tape, value);
    }
    if (PyLong_CheckExact(value) || PyFloat_CheckExact(value)) {
        int64_t bits;
        return number_bits(value, &bits) ? put(tape, PyLong_CheckExact(value) ? T_INT : T_FLOAT, bits, 8, NULL, 0)
                                         : UNUSUAL;
    }
    if (value == Py_None || PyBool_Check(value)) {
        return put(tape, value == Py_None ? T_NONE : value == Py_True, 0, 0, NULL, 0);
    }
    return PyBytes_CheckExact(value) ? put_run(tape, T_BYTES, PyBytes_AsString(value), PyBytes_Size(value)) : UNUSUAL;
}

static inline int64_t read_number(const char *bytes, size_t width) {
    int32_t narrow;
    int64_t wide;
    return width == 8 ? (memcpy(&wide, bytes, 8), wide) : (memcpy(&narrow, bytes, 4), narrow);
}

/* values(tape, others): the values of a column that this file wrote. */
static PyObject *values(PyObject *arguments) {
    const char *at;
    Py_ssize_t size, other = 0;
    PyObject *others, *names[NAMES] = {0};
    PyObject *list = PyArg_ParseTuple(arguments, "y#O!", &at, &size, &PyList_Type, &others) ? PyList_New(0) : NULL;
    for (const char *end = list != NULL ? at + size : NULL; list != NULL && at < end;) {
        PyObject *value, **name = *at == T_NEW_NAME ? names + (unsigned char)at[1] : NULL;
        at += name != NULL ? 2 : 0;
        int tag = *at++;
        int width = tag == T_INT || tag == T_FLOAT ? 8 : tag == T_NAME ? 1 : tag > T_NONE ? 4 : 0;
        int64_t number = width > 1 ? read_number(at, (size_t)width) : width ? (unsigned char)*at : 0;
        at += width;
        if (tag == T_ASCII || tag == T_STR || tag == T_BYTES) {
            value = tag == T_BYTES ? PyBytes_FromStringAndSize(at, number) : PyUnicode_DecodeUTF8(at, number, NULL);
            at += number;
        } else if (tag == T_FLOAT) {
            double real;
            memcpy(&real, &number, sizeof real);
            value = PyFloat_FromDouble(real);
        } else {
            value = tag == T_INT     ? PyLong_FromLongLong(number)
                    : tag == T_STAYS ? Py_XNewRef(PyList_GetItem(others, other++))
                    : tag == T_NAME  ? Py_NewRef(names[number])
                                     : Py_NewRef(tag == T_NONE ? Py_None : tag == T_TRUE ? Py_True : Py_False);
        }
        if (value == NULL || PyList_Append(list, value) < 0) {
            Py_CLEAR(list);
        } else if (name != NULL) {
            *name = value;
        }
        Py_XDECREF(value);
    }
    return list;
}
