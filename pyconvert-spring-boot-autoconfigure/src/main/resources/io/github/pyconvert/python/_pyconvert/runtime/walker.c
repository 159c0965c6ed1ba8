/*
 * The loops over many values that cost the most in Python. `walker.py` compiles and loads this file.
 *
 * Only `by_attribute` runs Python code, and it owns every reference that it holds meanwhile. The other functions call no
 * method and hold the cycle collector off, so no finalizer and no other thread can change a container under them.
 *
 * A column comes back as `(size, content, classes, others)`:
 * - ints of up to 64 bits, floats or bools alone are packed. `classes` is their class;
 * - any other content is a tape. `others` has the values that stay in Python, and `classes` lists their classes.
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
enum { T_FALSE, T_TRUE, T_NONE, T_INT, T_FLOAT, T_ASCII, T_STR, T_BYTES, T_NEW_NAME, T_NAME, T_STAYS };
enum { T_LIST = T_STAYS + 1, T_TUPLE, T_DICT };

enum { MOST_BYTES = 1 << 20, DEEPEST = 64, NAMES = 256, RECENT_CLASSES = 32, KNOWN_KEYS = 64, LONGEST_JOINED = 255 };

/* A large result is seldom in the processor's cache, so its objects are sent for this many at a time. */
enum { BLOCK = 32 };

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

typedef struct {
    Tape tape;
    Py_ssize_t size, last_number;
    /* Whether the caller has all the values already, so that `others` can stay empty. */
    int listed;
    PyObject *classes, *others, *last_class;
    /* Borrowed values that are on their way into the cache. */
    PyObject *block[BLOCK];
} Column;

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

static Outcome put_tree(Tape *tape, PyObject *value, int depth) {
    int list = PyList_CheckExact(value), dict = PyDict_CheckExact(value);
    if (tape->size > MOST_BYTES) {
        return FULL;
    }
    if (!list && !dict && !PyTuple_CheckExact(value)) {
        return put_scalar(tape, value);
    }
    Py_ssize_t size = dict ? PyDict_Size(value) : Py_SIZE(value), position = 0;
    Outcome outcome = depth < DEEPEST ? put(tape, dict ? T_DICT : list ? T_LIST : T_TUPLE, size, 4, NULL, 0) : UNUSUAL;
    for (Py_ssize_t i = 0; i < size && outcome == DONE; i++) {
        PyObject *key, *item;
        if (dict) {
            outcome = PyDict_Next(value, &position, &key, &item) ? put_scalar(tape, key) : UNUSUAL;
        } else {
            item = list ? PyList_GetItem(value, i) : PyTuple_GetItem(value, i);
        }
        outcome = outcome == DONE ? put_tree(tape, item, depth + 1) : outcome;
    }
    return outcome;
}

/* trees(values): the tape of as many of the values as fit, with all that is in them. None if one is not plain. */
static PyObject *trees(PyObject *arguments) {
    PyObject *values;
    if (!PyArg_ParseTuple(arguments, "O!", &PyList_Type, &values)) {
        return NULL;
    }
    Tape tape = {0};
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < Py_SIZE(values) && outcome == DONE; i++) {
        size_t whole = tape.size;
        outcome = put_tree(&tape, PyList_GetItem(values, i), 0);
        tape.size = outcome == DONE ? tape.size : whole;
    }
    PyObject *result = outcome == FAILED    ? NULL
                       : outcome == UNUSUAL ? Py_NewRef(Py_None)
                                            : PyBytes_FromStringAndSize(tape.bytes, (Py_ssize_t)tape.size);
    free_tape(&tape);
    return result;
}

static Column *open_columns(Py_ssize_t count) {
    Column *columns = calloc((size_t)count + 1, sizeof(Column));
    return columns != NULL ? columns : (Column *)PyErr_NoMemory();
}

static Outcome put_other(Column *column, PyObject *value) {
    PyObject *type = (PyObject *)Py_TYPE(value);
    if (type != column->last_class) {
        if (column->classes == NULL && (!(column->classes = PyList_New(0)) || !(column->others = PyList_New(0)))) {
            return FAILED;
        }
        Py_ssize_t count = Py_SIZE(column->classes), number = count > RECENT_CLASSES ? count - RECENT_CLASSES : 0;
        while (number < count && PyList_GetItem(column->classes, number) != type) {
            number++;
        }
        if (number == count && PyList_Append(column->classes, type) < 0) {
            return FAILED;
        }
        column->last_class = type;
        column->last_number = number;
    }
    int failed = !column->listed && PyList_Append(column->others, value) < 0;
    return failed ? FAILED : put(&column->tape, T_STAYS, column->last_number, 4, NULL, 0);
}

static inline Outcome put_cell(Column *column, PyObject *value) {
    column->size++;
    Outcome outcome = put_scalar(&column->tape, value);
    return outcome == UNUSUAL || outcome == FULL ? put_other(column, value) : outcome;
}

static inline void send_for(PyObject *value) {
    __builtin_prefetch(value);
    __builtin_prefetch((char *)value + 48);
}

static Outcome put_block(Column *column, Py_ssize_t count) {
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < count && outcome == DONE; i++) {
        outcome = put_cell(column, column->block[i]);
    }
    return outcome;
}

static PyObject *describe(Column *column) {
    Tape *tape = &column->tape;
    if (column->others != NULL) {
        Py_ssize_t size = tape->tags == 1 << T_STAYS && Py_SIZE(column->classes) == 1 ? 0 : (Py_ssize_t)tape->size;
        return Py_BuildValue("ny#OO", column->size, tape->bytes, size, column->classes, column->others);
    }
    if (tape->tags == 1 << T_INT || tape->tags == 1 << T_FLOAT) {
        for (Py_ssize_t i = 0; i < column->size; i++) {
            memmove(tape->bytes + 8 * i, tape->bytes + 9 * i + 1, 8);
        }
        PyTypeObject *type = tape->tags == 1 << T_INT ? &PyLong_Type : &PyFloat_Type;
        return Py_BuildValue("ny#O[]", column->size, tape->bytes, 8 * column->size, type);
    }
    const char *content = tape->bytes != NULL ? tape->bytes : "";
    return tape->tags != 0 && tape->tags < 1 << T_NONE
               ? Py_BuildValue("ny#O[]", column->size, content, (Py_ssize_t)tape->size, &PyBool_Type)
               : Py_BuildValue("ny#[][]", column->size, content, (Py_ssize_t)tape->size);
}

/* Frees the columns, and gives them as a list. None unless they are done. */
static PyObject *close_columns(Column *columns, Py_ssize_t count, Outcome outcome) {
    PyObject *result = outcome == DONE ? PyList_New(0) : outcome == FAILED ? NULL : Py_NewRef(Py_None);
    for (Column *column = columns; column < columns + count; column++) {
        if (outcome == DONE && result != NULL) {
            PyObject *described = describe(column);
            if (described == NULL || PyList_Append(result, described) < 0) {
                Py_CLEAR(result);
            }
            Py_XDECREF(described);
        }
        free_tape(&column->tape);
        Py_XDECREF(column->classes);
        Py_XDECREF(column->others);
    }
    free(columns);
    return result;
}

/* A list's item, having sent for a later one. */
static inline PyObject *next_item(PyObject *list, Py_ssize_t index) {
    if (index + BLOCK / 2 < Py_SIZE(list)) {
        send_for(PyList_GetItem(list, index + BLOCK / 2));
    }
    return PyList_GetItem(list, index);
}

/* by_key(dicts, positions, absent, widest): a column for each key, which `positions` numbers from 0. Or None. */
static PyObject *by_key(PyObject *arguments) {
    PyObject *rows, *positions, *absent;
    Py_ssize_t widest;
    if (!PyArg_ParseTuple(arguments, "O!O!On", &PyList_Type, &rows, &PyDict_Type, &positions, &absent, &widest)) {
        return NULL;
    }
    Py_ssize_t count = PyDict_Size(positions);
    /* The last is for the keys that are not wanted. */
    Column *columns = open_columns(count), *known[KNOWN_KEYS];
    /* Rows usually have the very same key objects in the same order, and then nothing need be looked up. */
    PyObject *keys[KNOWN_KEYS] = {0};
    if (columns == NULL) {
        return NULL;
    }
    Outcome outcome = DONE;
    for (Py_ssize_t first = 0; first < Py_SIZE(rows) && outcome == DONE; first += BLOCK) {
        Py_ssize_t size = Py_SIZE(rows) - first < BLOCK ? Py_SIZE(rows) - first : BLOCK;
        for (Py_ssize_t i = 0; i < size && outcome == DONE; i++) {
            PyObject *row = next_item(rows, first + i), *key, *value;
            Py_ssize_t entries = PyDict_CheckExact(row) ? PyDict_Size(row) : widest + 1, position = 0;
            outcome = entries > widest ? UNUSUAL : DONE;
            for (Py_ssize_t c = 0; c < count; c++) {
                columns[c].block[i] = absent;
            }
            for (int entry = 0; outcome == DONE && entry < entries && PyDict_Next(row, &position, &key, &value); entry++) {
                int place = entry & (KNOWN_KEYS - 1);
                if (keys[place] != key) {
                    if (!PyUnicode_CheckExact(key)) { /* it may have an equality of its own */
                        outcome = UNUSUAL;
                        break;
                    }
                    PyObject *found = PyDict_GetItem(positions, key);
                    size_t number = found != NULL ? (size_t)PyLong_AsSsize_t(found) : SIZE_MAX;
                    keys[place] = key;
                    known[place] = columns + (number < (size_t)count ? number : (size_t)count);
                }
                known[place]->block[i] = value;
                send_for(value);
            }
        }
        for (Py_ssize_t c = 0; c < count && outcome == DONE; c++) {
            outcome = put_block(columns + c, size);
        }
    }
    return close_columns(columns, count, outcome);
}

static int send_for_part(PyObject *part, void *left) {
    send_for(part);
    return --*(Py_ssize_t *)left < 0;
}

/* The cycle collector's way through an object is the only one that does not touch what it finds. */
static inline void send_for_parts(PyObject *object, Py_ssize_t most) {
    traverseproc traverse = PyObject_GC_IsTracked(object) ? PyType_GetSlot(Py_TYPE(object), Py_tp_traverse) : NULL;
    if (traverse != NULL) {
        traverse(object, send_for_part, &most);
    }
}

/* by_attribute(objects, names, absent): a column for each name. */
static PyObject *by_attribute(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *objects, *names, *absent;
    if (!PyArg_ParseTuple(arguments, "O!O!O", &PyList_Type, &objects, &PyTuple_Type, &names, &absent)) {
        return NULL;
    }
    Py_ssize_t count = Py_SIZE(names);
    Column *columns = open_columns(count);
    if (columns == NULL) {
        return NULL;
    }
    for (Py_ssize_t c = 0; c < count; c++) {
        columns[c].block[0] = PyTuple_GetItem(names, c);
    }
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < Py_SIZE(objects) && outcome == DONE; i++) {
        for (Py_ssize_t later = i; i % BLOCK == 0 && later < i + BLOCK && later < Py_SIZE(objects); later++) {
            send_for_parts(next_item(objects, later), 2 * count + 4);
        }
        PyObject *object = Py_NewRef(PyList_GetItem(objects, i));
        for (Column *column = columns; column < columns + count && outcome == DONE; column++) {
            PyObject *value = PyObject_GetAttr(object, column->block[0]);
            if (value == NULL && PyErr_ExceptionMatches(PyExc_AttributeError)) {
                PyErr_Clear();
                value = Py_NewRef(absent);
            }
            outcome = value != NULL ? put_cell(column, value) : FAILED;
            Py_XDECREF(value);
        }
        Py_DECREF(object);
    }
    return close_columns(columns, count, outcome);
}

/* Adds the items of a list or tuple to those that wait in the block. */
static inline Outcome put_items(Column *column, PyObject *sequence, Py_ssize_t *waiting) {
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < Py_SIZE(sequence) && outcome == DONE; i++) {
        PyObject *item = PyTuple_CheckExact(sequence) ? PyTuple_GetItem(sequence, i) : PyList_GetItem(sequence, i);
        send_for(item);
        column->block[(*waiting)++] = item;
        if (*waiting == BLOCK) {
            outcome = put_block(column, BLOCK);
            *waiting = 0;
        }
    }
    return outcome;
}

/* column(values): the one column of a list. */
static PyObject *column(PyObject *arguments) {
    PyObject *values;
    Py_ssize_t waiting = 0;
    Column *only = PyArg_ParseTuple(arguments, "O!", &PyList_Type, &values) ? open_columns(1) : NULL;
    if (only == NULL) {
        return NULL;
    }
    only->listed = 1;
    Outcome outcome = put_items(only, values, &waiting);
    return close_columns(only, 1, outcome == DONE ? put_block(only, waiting) : outcome);
}

/* join(sequences, most): the items of as many short lists or tuples as fit, after a column of their sizes. Or None. */
static PyObject *join(PyObject *arguments) {
    PyObject *sequences;
    Py_ssize_t most, waiting = 0;
    Column *sizes = PyArg_ParseTuple(arguments, "O!n", &PyList_Type, &sequences, &most) ? open_columns(2) : NULL;
    if (sizes == NULL) {
        return NULL;
    }
    Column *items = sizes + 1;
    Outcome outcome = DONE;
    for (; sizes->size < Py_SIZE(sequences) && outcome == DONE; sizes->size++) {
        PyObject *sequence = next_item(sequences, sizes->size);
        if ((!PyList_CheckExact(sequence) && !PyTuple_CheckExact(sequence)) || Py_SIZE(sequence) > LONGEST_JOINED) {
            outcome = UNUSUAL;
        } else if ((most -= Py_SIZE(sequence)) < 0) {
            break;
        } else if ((outcome = put(&sizes->tape, T_INT, Py_SIZE(sequence), 8, NULL, 0)) == DONE) {
            outcome = put_items(items, sequence, &waiting);
        }
    }
    return close_columns(sizes, 2, outcome == DONE ? put_block(items, waiting) : outcome);
}

/* Part of a list: its column if that is packed numbers, and otherwise a slice. */
static PyObject *part(PyObject *list, Py_ssize_t start, Py_ssize_t size) {
    PyTypeObject *type = Py_TYPE(PyList_GetItem(list, start));
    if (type != &PyLong_Type && type != &PyFloat_Type) {
        return PyList_GetSlice(list, start, start + size);
    }
    PyObject *packed = PyBytes_FromStringAndSize(NULL, 8 * size);
    char *bytes = packed != NULL ? PyBytes_AsString(packed) : NULL;
    for (Py_ssize_t i = 0; i < size && bytes != NULL; i++) {
        PyObject *value = PyList_GetItem(list, start + i);
        int64_t bits;
        if (Py_TYPE(value) != type || !number_bits(value, &bits)) {
            Py_DECREF(packed);
            return PyList_GetSlice(list, start, start + size);
        }
        memcpy(bytes + 8 * i, &bits, 8);
    }
    return packed != NULL ? Py_BuildValue("nNO[]", size, packed, type) : NULL;
}

/* cut(values, objects, scalars): all of a list at one moment, in parts of that many objects or small scalars. */
static PyObject *cut(PyObject *arguments) {
    PyObject *list;
    Py_ssize_t objects, scalars, size;
    PyObject *parts = PyArg_ParseTuple(arguments, "O!nn", &PyList_Type, &list, &objects, &scalars) ? PyList_New(0) : NULL;
    for (Py_ssize_t start = 0; parts != NULL && start < Py_SIZE(list); start += size) {
        PyObject *sample = PyList_GetItem(list, start);
        int small = PyLong_CheckExact(sample) || PyFloat_CheckExact(sample) || PyBool_Check(sample) ||
                    (PyUnicode_CheckExact(sample) && PyUnicode_GetLength(sample) < MOST_BYTES / scalars);
        size = small ? scalars : objects;
        PyObject *next = part(list, start, size < Py_SIZE(list) - start ? size : Py_SIZE(list) - start);
        if (next == NULL || PyList_Append(parts, next) < 0) {
            Py_CLEAR(parts);
        }
        Py_XDECREF(next);
    }
    return parts;
}

static inline int64_t read_number(const char *bytes, size_t width) {
    int32_t narrow;
    int64_t wide;
    return width == 8 ? (memcpy(&wide, bytes, 8), wide) : (memcpy(&narrow, bytes, 4), narrow);
}

/* Text that nobody has checked. UNUSUAL if it is not UTF-8. */
static inline Outcome put_foreign_text(Tape *tape, const char *text, int64_t size) {
    uint64_t high = 0;
    for (int64_t i = 0; i < size && size <= MOST_BYTES; i += size < 8 ? 1 : 8) {
        high |= size < 8 ? (unsigned char)text[i] : (uint64_t)read_number(text + (i < size - 8 ? i : size - 8), 8);
    }
    if (!(high & UINT64_C(0x8080808080808080))) {
        return put_run(tape, T_ASCII, text, (Py_ssize_t)size);
    }
    PyObject *decoded = PyUnicode_DecodeUTF8(text, (Py_ssize_t)size, NULL);
    if (decoded == NULL) {
        return PyErr_ExceptionMatches(PyExc_UnicodeDecodeError) ? (PyErr_Clear(), UNUSUAL) : FAILED;
    }
    Py_DECREF(decoded);
    return put_run(tape, T_STR, text, (Py_ssize_t)size);
}

/*
 * arrow_text(slots, width, buffers, valid, gap): the one column of Arrow's strings, or None. The slots are views of 16
 * bytes, or bounds of 4 or 8. `buffers` has addresses of 8 bytes, and `valid` a byte for each string, or nothing.
 */
static PyObject *arrow_text(PyObject *arguments) {
    const char *slots, *buffers, *valid;
    Py_ssize_t bytes, width, addresses, flags;
    PyObject *gap;
    int parsed = PyArg_ParseTuple(arguments, "y#ny#y#O", &slots, &bytes, &width, &buffers, &addresses, &valid, &flags, &gap);
    Column *only = parsed ? open_columns(1) : NULL;
    if (only == NULL) {
        return NULL;
    }
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0, size = bytes / width - (width != 16); i < size && outcome == DONE; i++) {
        const char *slot = slots + i * width, *text = slot + 4;
        if (i < flags && !valid[i]) {
            outcome = put_cell(only, gap);
            continue;
        }
        int64_t start = width == 16 ? read_number(slot + 12, 4) : read_number(slot, (size_t)width);
        int64_t length = width == 16 ? read_number(slot, 4) : read_number(slot + width, (size_t)width) - (start < 0 ? 0 : start);
        if (length > (width == 16 ? 12 : 0)) {
            int64_t buffer = width == 16 ? read_number(slot + 8, 4) : 0;
            int64_t address = buffer >= 0 && buffer < addresses / 8 ? read_number(buffers + 8 * buffer, 8) : 0;
            text = address != 0 && start >= 0 ? (const char *)(uintptr_t)address + start : NULL;
        }
        outcome = text != NULL && length >= 0 ? put_foreign_text(&only->tape, text, length) : UNUSUAL;
        only->size++;
    }
    return close_columns(only, 1, outcome);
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

static PyObject *undisturbed(PyObject *(*function)(PyObject *), PyObject *arguments) {
    int collecting = PyGC_Disable();
    PyObject *result = function(arguments);
    if (collecting) {
        PyGC_Enable();
    }
    return result;
}

#define UNDISTURBED(function)                                                                                          \
    static PyObject *call_##function(PyObject *Py_UNUSED(module), PyObject *arguments) {                              \
        return undisturbed(function, arguments);                                                                       \
    }

UNDISTURBED(trees)
UNDISTURBED(by_key)
UNDISTURBED(column)
UNDISTURBED(join)
UNDISTURBED(cut)
UNDISTURBED(arrow_text)
UNDISTURBED(values)

static PyMethodDef functions[] = {
    {"trees", call_trees, METH_VARARGS, NULL},
    {"by_key", call_by_key, METH_VARARGS, NULL},
    {"by_attribute", by_attribute, METH_VARARGS, NULL},
    {"column", call_column, METH_VARARGS, NULL},
    {"join", call_join, METH_VARARGS, NULL},
    {"cut", call_cut, METH_VARARGS, NULL},
    {"arrow_text", call_arrow_text, METH_VARARGS, NULL},
    {"values", call_values, METH_VARARGS, NULL},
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
