/* Goes through Python's containers. */

enum { DEEPEST = 64, KNOWN_KEYS = 64, LONGEST_JOINED = 255 };

static Outcome put_tree(Tape *tape, PyObject *value, int depth) {
    int list = PyList_CheckExact(value), dict = PyDict_CheckExact(value);
    if (9 * tape->size + tape->text_size > MOST_BYTES) {
        return FULL;
    }
    if (!list && !dict && !PyTuple_CheckExact(value)) {
        return put_scalar(tape, value);
    }
    Py_ssize_t size = dict ? PyDict_Size(value) : Py_SIZE(value), position = 0;
    Outcome outcome = depth < DEEPEST ? put(tape, dict ? T_DICT : list ? T_LIST : T_TUPLE, size) : UNUSUAL;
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

/* trees(values): one column of as many of the values as fit, with all that is in them. None if one is not plain. */
static PyObject *trees(PyObject *arguments) {
    PyObject *values;
    int parsed = PyArg_ParseTuple(arguments, "O!", &PyList_Type, &values);
    Column *only = parsed ? open_columns(1, 8 * Py_SIZE(values)) : NULL;
    if (only == NULL) {
        return NULL;
    }
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0; i < Py_SIZE(values) && outcome == DONE; i++) {
        Py_ssize_t whole = only->tape.size;
        outcome = put_tree(&only->tape, PyList_GetItem(values, i), 0);
        only->tape.size = outcome == DONE ? only->tape.size : whole;
    }
    return close_columns(only, 1, outcome == FULL ? DONE : outcome);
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
    Column *columns = open_columns(count, Py_SIZE(rows)), *known[KNOWN_KEYS];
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
            for (int n = 0; outcome == DONE && n < entries && PyDict_Next(row, &position, &key, &value); n++) {
                int place = n & (KNOWN_KEYS - 1);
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
    Column *columns = open_columns(count, Py_SIZE(objects));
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
    Column *only = PyArg_ParseTuple(arguments, "O!", &PyList_Type, &values) ? open_columns(1, Py_SIZE(values)) : NULL;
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
    int parsed = PyArg_ParseTuple(arguments, "O!n", &PyList_Type, &sequences, &most);
    Column *sizes = parsed ? open_columns(2, 2 * Py_SIZE(sequences)) : NULL;
    if (sizes == NULL) {
        return NULL;
    }
    Column *items = sizes + 1;
    Outcome outcome = DONE;
    while (sizes->tape.size < Py_SIZE(sequences) && outcome == DONE) {
        PyObject *sequence = next_item(sequences, sizes->tape.size);
        if ((!PyList_CheckExact(sequence) && !PyTuple_CheckExact(sequence)) || Py_SIZE(sequence) > LONGEST_JOINED) {
            outcome = UNUSUAL;
        } else if ((most -= Py_SIZE(sequence)) < 0) {
            break;
        } else if ((outcome = put(&sizes->tape, T_INT, Py_SIZE(sequence))) == DONE) {
            outcome = put_items(items, sequence, &waiting);
        }
    }
    return close_columns(sizes, 2, outcome == DONE ? put_block(items, waiting) : outcome);
}

/* Part of a list: its column if it has only ints or only floats, and otherwise a slice. */
static PyObject *part(PyObject *list, Py_ssize_t start, Py_ssize_t size) {
    PyTypeObject *type = Py_TYPE(PyList_GetItem(list, start));
    if (type != &PyLong_Type && type != &PyFloat_Type) {
        return PyList_GetSlice(list, start, start + size);
    }
    PyObject *packed = PyByteArray_FromStringAndSize(NULL, 8 * size);
    char *bytes = packed != NULL ? PyByteArray_AsString(packed) : NULL;
    for (Py_ssize_t i = 0; i < size && bytes != NULL; i++) {
        PyObject *value = PyList_GetItem(list, start + i);
        int64_t bits;
        if (Py_TYPE(value) != type || !number_bits(value, &bits)) {
            Py_DECREF(packed);
            return PyList_GetSlice(list, start, start + size);
        }
        memcpy(bytes + 8 * i, &bits, 8);
    }
    char tag = type == &PyLong_Type ? T_INT : T_FLOAT;
    PyObject *(*bytearray)(const char *, Py_ssize_t) = PyByteArray_FromStringAndSize;
    return packed != NULL ? Py_BuildValue("nNNN[][]", size, bytearray(&tag, 1), packed, bytearray("", 0)) : NULL;
}

/* cut(values, objects, scalars): all of a list at one moment, in parts of that many objects or small scalars. */
static PyObject *cut(PyObject *arguments) {
    PyObject *list;
    Py_ssize_t objects, scalars, size;
    int parsed = PyArg_ParseTuple(arguments, "O!nn", &PyList_Type, &list, &objects, &scalars);
    PyObject *parts = parsed ? PyList_New(0) : NULL;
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
