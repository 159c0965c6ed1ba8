/*
 * Sibling values on their way to Java.
 *
 * A column comes back as `(size, tags, slots, text, classes, others)`. That is its tape, with the classes themselves in
 * place of their keys, and then the values that stay in Python.
 */

/* A large result is seldom in the processor's cache, so its objects are sent for this many at a time. */
enum { BLOCK = 32 };

enum { RECENT_CLASSES = 32 };

typedef struct {
    Tape tape;
    Py_ssize_t last_number;
    /* Whether the caller has all the values already, so that `others` can stay empty. */
    int listed;
    PyObject *classes, *others, *last_class;
    /* Borrowed values that are on their way into the cache. */
    PyObject *block[BLOCK];
} Column;

static Column *open_columns(Py_ssize_t count, Py_ssize_t expected) {
    Column *columns = calloc((size_t)count + 1, sizeof(Column));
    for (Py_ssize_t i = 0; columns != NULL && i < count; i++) {
        columns[i].tape.expected = expected;
    }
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
    return failed ? FAILED : put(&column->tape, T_STAYS, column->last_number);
}

static inline Outcome put_cell(Column *column, PyObject *value) {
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
    if (column->others == NULL && (!(column->classes = PyList_New(0)) || !(column->others = PyList_New(0)))) {
        return NULL;
    }
    if (!finish(tape, Py_SIZE(column->classes))) {
        return NULL;
    }
    return Py_BuildValue(
        "nOOOOO", tape->size, tape->tags.array, tape->slots.array, tape->text.array, column->classes, column->others);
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
