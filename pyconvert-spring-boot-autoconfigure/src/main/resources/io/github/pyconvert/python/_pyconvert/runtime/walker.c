/*
 * The loops over many values that cost the most in Python. `walker.py` compiles and loads this file.
 *
 * Each function does only the usual case, and answers None or False for anything else, which Python then reads.
 *
 * Only `by_attribute` and `at_once` can run Python code, and they own every reference that they hold meanwhile. The
 * others call no method and, while they hold a borrowed reference, make no object that the cycle collector tracks. So
 * no finalizer and no other thread can change a container under them. That is why the caller makes the lists to fill.
 */
#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Java reads numbers as little-endian"
#endif

/* The tags of a tape. `TapeReader` describes what follows each. */
enum { T_NONE, T_FALSE, T_TRUE, T_INT, T_FLOAT, T_STR, T_BYTES, T_NEW_NAME, T_NAME, T_STAYS, T_LIST, T_TUPLE, T_DICT };

enum { DEEPEST = 64, NAMES = 256, MOST_CLASSES = 64, KNOWN_KEYS = 64, LONGEST_JOINED = 255, AHEAD = 12 };

/* FAILED comes with an exception. */
typedef enum { DONE, UNUSUAL, FULL, FAILED } Outcome;

typedef struct {
    char *bytes;
    size_t size, capacity, most;
    /* The strings that Java has under each number. */
    PyObject *names[NAMES];
} Tape;

/* An item of a list. The objects of a large result are seldom in the processor's cache, so a later one is sent for. */
static inline PyObject *next_item(PyObject *list, Py_ssize_t index) {
    if (index + AHEAD < Py_SIZE(list)) {
        const char *later = (const char *)PyList_GetItem(list, index + AHEAD);
        __builtin_prefetch(later);
        __builtin_prefetch(later + 48);
    }
    return PyList_GetItem(list, index);
}

static Outcome grow(Tape *tape, size_t more) {
    if (more > tape->most - tape->size) {
        return FULL;
    }
    size_t wanted = 2 * (tape->size + more) + 1024;
    size_t capacity = wanted < tape->most ? wanted : tape->most;
    char *bytes = realloc(tape->bytes, capacity);
    if (bytes == NULL) {
        PyErr_NoMemory();
        return FAILED;
    }
    tape->bytes = bytes;
    tape->capacity = capacity;
    return DONE;
}

static inline Outcome append(Tape *tape, const void *content, size_t size) {
    Outcome outcome = size > tape->capacity - tape->size ? grow(tape, size) : DONE;
    if (outcome == DONE) {
        memcpy(tape->bytes + tape->size, content, size);
        tape->size += size;
    }
    return outcome;
}

/* A tag, and the low bytes of a number. */
static inline Outcome put(Tape *tape, char tag, int64_t number, size_t width) {
    Outcome outcome = 1 + width > tape->capacity - tape->size ? grow(tape, 1 + width) : DONE;
    if (outcome == DONE) {
        tape->bytes[tape->size] = tag;
        memcpy(tape->bytes + tape->size + 1, &number, width);
        tape->size += 1 + width;
    }
    return outcome;
}

/* A length that does not fit into four bytes does not fit into a tape either. */
static inline Outcome put_run(Tape *tape, char tag, const char *content, Py_ssize_t size) {
    Outcome outcome = put(tape, tag, size, 4);
    return outcome == DONE ? append(tape, content, (size_t)size) : outcome;
}

static inline Outcome put_text(Tape *tape, PyObject *text) {
    Py_ssize_t size;
    const char *utf8 = PyUnicode_AsUTF8AndSize(text, &size);
    if (utf8 != NULL) {
        return put_run(tape, T_STR, utf8, size);
    }
    if (!PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
        return FAILED;
    }
    PyErr_Clear(); /* a lone surrogate */
    return UNUSUAL;
}

/* Text that is likely to recur, such as a key, travels once. */
static Outcome put_name(Tape *tape, PyObject *text) {
    int number = (int)((uint64_t)(uintptr_t)text * UINT64_C(0x9E3779B97F4A7C15) >> 56);
    if (tape->names[number] == text) {
        return put(tape, T_NAME, number, 1);
    }
    tape->names[number] = text;
    Outcome outcome = put(tape, T_NEW_NAME, number, 1);
    return outcome == DONE ? put_text(tape, text) : outcome;
}

static inline int is_scalar(PyTypeObject *type) {
    return type == &PyUnicode_Type || type == &PyLong_Type || type == &PyFloat_Type || type == &PyBool_Type ||
           type == Py_TYPE(Py_None) || type == &PyBytes_Type;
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

static inline Outcome put_scalar(Tape *tape, PyObject *value, int recurs) {
    if (PyUnicode_CheckExact(value)) {
        return recurs ? put_name(tape, value) : put_text(tape, value);
    }
    if (PyLong_CheckExact(value) || PyFloat_CheckExact(value)) {
        int64_t bits;
        return number_bits(value, &bits) ? put(tape, PyLong_CheckExact(value) ? T_INT : T_FLOAT, bits, 8) : UNUSUAL;
    }
    if (value == Py_None || PyBool_Check(value)) {
        return put(tape, value == Py_None ? T_NONE : value == Py_True ? T_TRUE : T_FALSE, 0, 0);
    }
    return PyBytes_CheckExact(value) ? put_run(tape, T_BYTES, PyBytes_AsString(value), PyBytes_Size(value)) : UNUSUAL;
}

static Outcome put_tree(Tape *tape, PyObject *value, int depth) {
    int list = PyList_CheckExact(value), dict = PyDict_CheckExact(value);
    if (!list && !dict && !PyTuple_CheckExact(value)) {
        return put_scalar(tape, value, 0);
    }
    if (depth == DEEPEST) {
        return UNUSUAL;
    }
    Py_ssize_t size = dict ? PyDict_Size(value) : Py_SIZE(value), position = 0;
    Outcome outcome = put(tape, dict ? T_DICT : list ? T_LIST : T_TUPLE, size, 4);
    for (Py_ssize_t i = 0; i < size && outcome == DONE; i++) {
        PyObject *key, *item;
        if (dict) {
            outcome = PyDict_Next(value, &position, &key, &item) ? put_scalar(tape, key, 1) : UNUSUAL;
        } else {
            item = list ? PyList_GetItem(value, i) : PyTuple_GetItem(value, i);
        }
        outcome = outcome == DONE ? put_tree(tape, item, depth + 1) : outcome;
    }
    return outcome;
}

static PyObject *finish(Tape *tape, Outcome outcome) {
    PyObject *result = outcome == DONE     ? PyBytes_FromStringAndSize(tape->bytes, (Py_ssize_t)tape->size)
                       : outcome == FAILED ? NULL
                                           : Py_NewRef(Py_None);
    free(tape->bytes);
    return result;
}

/* trees(values, most_bytes): the tape of as many of the values as fit, with all that is in them. */
static PyObject *trees(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *values;
    int most;
    if (!PyArg_ParseTuple(arguments, "O!i", &PyList_Type, &values, &most)) {
        return NULL;
    }
    Tape tape = {.most = most > 0 ? (size_t)most : 0};
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < Py_SIZE(values) && outcome == DONE; i++) {
        size_t whole = tape.size;
        outcome = put_tree(&tape, next_item(values, i), 0);
        tape.size = outcome == DONE ? tape.size : whole;
    }
    return finish(&tape, outcome == FULL ? DONE : outcome);
}

static Outcome put_class(Tape *tape, PyObject *type, PyObject *classes) {
    Py_ssize_t number = 0;
    while (number < Py_SIZE(classes) && PyList_GetItem(classes, number) != type) {
        number++;
    }
    if (number >= MOST_CLASSES) {
        return UNUSUAL;
    }
    return number == Py_SIZE(classes) && PyList_Append(classes, type) < 0 ? FAILED : put(tape, T_STAYS, number, 1);
}

/* column(values, classes, repetitive, most_bytes): the tape of the scalars. It lists the classes of the others. */
static PyObject *column(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *values, *classes;
    int repetitive, most;
    if (!PyArg_ParseTuple(arguments, "O!O!pi", &PyList_Type, &values, &PyList_Type, &classes, &repetitive, &most)) {
        return NULL;
    }
    Tape tape = {.most = most > 0 ? (size_t)most : 0};
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < Py_SIZE(values) && outcome == DONE; i++) {
        PyObject *value = next_item(values, i);
        outcome = is_scalar(Py_TYPE(value)) ? put_scalar(&tape, value, repetitive)
                                            : put_class(&tape, (PyObject *)Py_TYPE(value), classes);
    }
    return finish(&tape, outcome);
}

/* pack(values): for values of one class, eight bytes for each int or float, one for a bool, and none if no scalar. */
static PyObject *pack(PyObject *Py_UNUSED(module), PyObject *values) {
    if (!PyList_Check(values) || Py_SIZE(values) == 0) {
        return Py_NewRef(Py_None);
    }
    Py_ssize_t size = Py_SIZE(values);
    PyTypeObject *type = Py_TYPE(PyList_GetItem(values, 0));
    int width = type == &PyLong_Type || type == &PyFloat_Type ? 8 : type == &PyBool_Type;
    if (width == 0 && is_scalar(type)) {
        return Py_NewRef(Py_None);
    }
    PyObject *packed = PyBytes_FromStringAndSize(NULL, size * width);
    if (packed == NULL) {
        return NULL;
    }
    char *bytes = PyBytes_AsString(packed);
    for (Py_ssize_t i = 0; i < size; i++) {
        PyObject *value = width == 0 ? next_item(values, i) : PyList_GetItem(values, i);
        int64_t bits = 0;
        if (Py_TYPE(value) != type || (width == 8 && !number_bits(value, &bits))) {
            Py_DECREF(packed);
            return Py_NewRef(Py_None);
        }
        if (width == 8) {
            memcpy(bytes + 8 * i, &bits, 8);
        } else if (width == 1) {
            bytes[i] = value == Py_True;
        }
    }
    return packed;
}

static inline void send_for_values(PyObject *row, Py_ssize_t most) {
    PyObject *value;
    Py_ssize_t position = 0;
    while (most-- > 0 && PyDict_CheckExact(row) && PyDict_Next(row, &position, NULL, &value)) {
        __builtin_prefetch(value);
    }
}

/*
 * by_key(dicts, columns, widest): stores each row's values in the lists that `columns` has under the same keys.
 * The keys of `columns` must be exact strings, and what its lists hold at first must be kept alive by the caller.
 */
static PyObject *by_key(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *rows, *columns;
    Py_ssize_t widest;
    if (!PyArg_ParseTuple(arguments, "O!O!n", &PyList_Type, &rows, &PyDict_Type, &columns, &widest)) {
        return NULL;
    }
    /* Rows usually have the very same key objects in the same order, and then nothing need be looked up. */
    PyObject *keys[KNOWN_KEYS] = {0}, *lists[KNOWN_KEYS] = {0};
    for (Py_ssize_t i = 0; i < Py_SIZE(rows); i++) {
        PyObject *row = next_item(rows, i), *key, *value;
        Py_ssize_t size = PyDict_CheckExact(row) ? PyDict_Size(row) : -1, position = 0;
        if (size < 0 || size > widest) {
            return Py_NewRef(Py_False);
        }
        if (i + AHEAD / 2 < Py_SIZE(rows)) {
            send_for_values(PyList_GetItem(rows, i + AHEAD / 2), size);
        }
        for (Py_ssize_t entry = 0; entry < size && PyDict_Next(row, &position, &key, &value); entry++) {
            size_t place = (size_t)entry % KNOWN_KEYS;
            if (keys[place] != key) {
                if (!PyUnicode_CheckExact(key)) { /* it may have an equality of its own */
                    return Py_NewRef(Py_False);
                }
                keys[place] = key;
                lists[place] = PyDict_GetItemWithError(columns, key);
                if (lists[place] == NULL && PyErr_Occurred()) {
                    return NULL;
                }
            }
            if (lists[place] != NULL) {
                Py_INCREF(value);
                if (PyList_SetItem(lists[place], i, value) < 0) {
                    return NULL;
                }
            }
        }
    }
    return Py_NewRef(Py_True);
}

/* by_attribute(objects, name, column): stores the attribute of each object that has it. */
static PyObject *by_attribute(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *objects, *name, *found;
    if (!PyArg_ParseTuple(arguments, "O!UO!", &PyList_Type, &objects, &name, &PyList_Type, &found)) {
        return NULL;
    }
    for (Py_ssize_t i = 0; i < Py_SIZE(objects); i++) {
        PyObject *object = next_item(objects, i);
        Py_INCREF(object);
        PyObject *value = PyObject_GetAttr(object, name);
        Py_DECREF(object);
        if (value == NULL && PyErr_ExceptionMatches(PyExc_AttributeError)) {
            PyErr_Clear();
        } else if (value == NULL || PyList_SetItem(found, i, value) < 0) {
            return NULL;
        }
    }
    return Py_NewRef(Py_None);
}

/* join(sequences, items, most): adds the items of as many short lists or tuples as fit, and gives a size for each. */
static PyObject *join(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *sequences, *items;
    Py_ssize_t most;
    if (!PyArg_ParseTuple(arguments, "O!O!n", &PyList_Type, &sequences, &PyList_Type, &items, &most)) {
        return NULL;
    }
    Tape sizes = {.most = (size_t)Py_SIZE(sequences)};
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < Py_SIZE(sequences) && outcome == DONE; i++) {
        PyObject *sequence = next_item(sequences, i);
        int list = PyList_CheckExact(sequence);
        if ((!list && !PyTuple_CheckExact(sequence)) || Py_SIZE(sequence) > LONGEST_JOINED) {
            outcome = UNUSUAL;
            break;
        }
        unsigned char size = (unsigned char)Py_SIZE(sequence);
        if (Py_SIZE(items) + size > most) {
            break;
        }
        outcome = append(&sizes, &size, 1);
        for (int j = 0; j < size && outcome == DONE; j++) {
            PyObject *item = list ? PyList_GetItem(sequence, j) : PyTuple_GetItem(sequence, j);
            outcome = PyList_Append(items, item) < 0 ? FAILED : DONE;
        }
    }
    return finish(&sizes, outcome);
}

/* at_once(iterator): its items. If it runs no Python code, then nor does any finalizer or other thread meanwhile. */
static PyObject *at_once(PyObject *Py_UNUSED(module), PyObject *iterator) {
    int collecting = PyGC_Disable();
    PyObject *items = PySequence_List(iterator);
    if (collecting) {
        PyGC_Enable();
    }
    return items;
}

static PyMethodDef functions[] = {
    {"trees", trees, METH_VARARGS, NULL},
    {"column", column, METH_VARARGS, NULL},
    {"pack", pack, METH_O, NULL},
    {"by_key", by_key, METH_VARARGS, NULL},
    {"by_attribute", by_attribute, METH_VARARGS, NULL},
    {"join", join, METH_VARARGS, NULL},
    {"at_once", at_once, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {
    .m_base = PyModuleDef_HEAD_INIT,
    .m_name = "_pyconvert_walker",
    .m_methods = functions,
};

PyMODINIT_FUNC PyInit__pyconvert_walker(void) {
    return PyModuleDef_Init(&definition);
}
