/* Writes the tapes that Java's `Tape` describes. */

enum { T_FALSE, T_TRUE, T_NONE, T_INT, T_FLOAT, T_ASCII, T_STR, T_BYTES, T_NAME, T_STAYS, T_LIST, T_TUPLE, T_DICT };

enum { MOST_BYTES = 1 << 20, NAMES = 256 };

/* UNUSUAL and FULL leave a value to Python. FAILED comes with an exception. */
typedef enum { DONE, UNUSUAL, FULL, FAILED } Outcome;

/* A bytearray that is being filled, so that the result needs no copy. */
typedef struct {
    PyObject *array;
    char *bytes;
} Part;

typedef struct {
    Part tags, slots, text;
    /* How many values and bytes of text there are, and how many there is room for. */
    Py_ssize_t size, room, text_size, text_room;
    /* How many values to make room for at first. */
    Py_ssize_t expected;
    /* A bit for each tag that was written. */
    unsigned kinds;
    /* Recent strings, and the index of each. They are owned, so no other can get the same address. */
    int has_names;
    PyObject *names[NAMES];
    int32_t name_indexes[NAMES];
} Tape;

static void free_tape(Tape *tape) {
    Py_XDECREF(tape->tags.array);
    Py_XDECREF(tape->slots.array);
    Py_XDECREF(tape->text.array);
    for (int i = 0; i < NAMES && tape->has_names; i++) {
        Py_XDECREF(tape->names[i]);
    }
}

static int resize(Part *part, Py_ssize_t size) {
    if (part->array == NULL && (part->array = PyByteArray_FromStringAndSize(NULL, 0)) == NULL) {
        return 0;
    }
    part->bytes = PyByteArray_Resize(part->array, size) == 0 ? PyByteArray_AsString(part->array) : NULL;
    return part->bytes != NULL;
}

static __attribute__((noinline)) int grow(Tape *tape) {
    tape->room = tape->room < tape->expected ? tape->expected : 2 * tape->room + 64;
    return resize(&tape->tags, tape->room) && resize(&tape->slots, 8 * tape->room);
}

static inline Outcome put(Tape *tape, int tag, int64_t slot) {
    Py_ssize_t index = tape->size;
    if (index == tape->room && !grow(tape)) {
        return FAILED;
    }
    char *tags = tape->tags.bytes, *slots = tape->slots.bytes;
    tape->size = index + 1;
    tape->kinds |= 1u << tag;
    tags[index] = (char)tag;
    memcpy(slots + 8 * index, &slot, sizeof slot);
    return DONE;
}

static inline Outcome put_run(Tape *tape, int tag, const char *content, Py_ssize_t size) {
    Py_ssize_t start = tape->text_size;
    if (size > tape->text_room - start) {
        if (size > MOST_BYTES - start) {
            return FULL;
        }
        Py_ssize_t room = 2 * (start + size) + 16 * tape->expected;
        if (!resize(&tape->text, tape->text_room = room < MOST_BYTES ? room : MOST_BYTES)) {
            return FAILED;
        }
    }
    tape->text_size = start + size;
    if (size >= 8 && size <= 16) { /* these two are inlined */
        char *end = tape->text.bytes + start;
        memcpy(end, content, 8);
        memcpy(end + size - 8, content + size - 8, 8);
    } else if (size > 0) {
        memcpy(tape->text.bytes + start, content, (size_t)size);
    }
    return put(tape, tag, start | (int64_t)size << 32);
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
        return put(tape, T_NAME, tape->name_indexes[number]);
    }
    Outcome outcome = put_text(tape, text);
    if (outcome == DONE) {
        Py_XDECREF(tape->names[number]);
        tape->names[number] = Py_NewRef(text);
        tape->name_indexes[number] = (int32_t)tape->size - 1;
        tape->has_names = 1;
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
        return number_bits(value, &bits) ? put(tape, PyLong_CheckExact(value) ? T_INT : T_FLOAT, bits) : UNUSUAL;
    }
    if (value == Py_None || PyBool_Check(value)) {
        return put(tape, value == Py_None ? T_NONE : value == Py_True, 0);
    }
    return PyBytes_CheckExact(value) ? put_run(tape, T_BYTES, PyBytes_AsString(value), PyBytes_Size(value)) : UNUSUAL;
}

static inline int64_t read_number(const char *bytes, size_t width) {
    int32_t narrow;
    int64_t wide;
    return width == 8 ? (memcpy(&wide, bytes, 8), wide) : (memcpy(&narrow, bytes, 4), narrow);
}

/* Cuts the parts to size. It leaves out the tags if all are the same, and the slots if none is used. */
static int finish(Tape *tape, Py_ssize_t classes) {
    unsigned without_slots = 1u << T_FALSE | 1u << T_TRUE | 1u << T_NONE | (classes == 1 ? 1u << T_STAYS : 0);
    int one_tag = tape->size > 0 && !(tape->kinds & (tape->kinds - 1));
    return resize(&tape->tags, one_tag ? 1 : tape->size) && resize(&tape->text, tape->text_size) &&
           resize(&tape->slots, tape->kinds & ~without_slots ? 8 * tape->size : 0);
}

/* values(column): the values of a column that this module wrote. */
static PyObject *values(PyObject *arguments) {
    PyObject *tags, *slots, *text, *classes, *others;
    Py_ssize_t size, other = 0;
    if (!PyArg_ParseTuple(arguments, "(nYYYOO!)", &size, &tags, &slots, &text, &classes, &PyList_Type, &others)) {
        return NULL;
    }
    const char *tag_bytes = PyByteArray_AsString(tags), *slot_bytes = PyByteArray_AsString(slots);
    int one_tag = PyByteArray_Size(tags) == 1, has_slots = PyByteArray_Size(slots) > 0;
    PyObject *list = PyList_New(size);
    for (Py_ssize_t i = 0; list != NULL && i < size; i++) {
        int tag = tag_bytes[one_tag ? 0 : i];
        int64_t slot = has_slots ? read_number(slot_bytes + 8 * i, 8) : 0;
        PyObject *value;
        if (tag == T_ASCII || tag == T_STR || tag == T_BYTES) {
            const char *at = PyByteArray_AsString(text) + (int32_t)slot;
            Py_ssize_t length = slot >> 32;
            value = tag == T_BYTES ? PyBytes_FromStringAndSize(at, length) : PyUnicode_DecodeUTF8(at, length, NULL);
        } else if (tag == T_FLOAT) {
            double real;
            memcpy(&real, &slot, sizeof real);
            value = PyFloat_FromDouble(real);
        } else {
            value = tag == T_INT     ? PyLong_FromLongLong(slot)
                    : tag == T_STAYS ? Py_XNewRef(PyList_GetItem(others, other++))
                    : tag == T_NAME  ? Py_XNewRef(PyList_GetItem(list, slot))
                                     : Py_NewRef(tag == T_NONE ? Py_None : tag == T_TRUE ? Py_True : Py_False);
        }
        if (value == NULL || PyList_SetItem(list, i, value) < 0) {
            Py_CLEAR(list);
        }
    }
    return list;
}
