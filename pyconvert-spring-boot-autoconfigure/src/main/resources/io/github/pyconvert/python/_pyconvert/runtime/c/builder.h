/* Builds the lists and dicts of a request, as `pickle.loads` does. It knows just the opcodes of `PickleWriter`. */

/* The values that are not yet in a container. NULL marks where the items of one begin. */
typedef struct {
    PyObject **items;
    Py_ssize_t size, capacity;
} Stack;

static PyObject *malformed(void) {
    PyErr_SetString(PyExc_ValueError, "malformed data from Java");
    return NULL;
}

/* Takes the values above the last mark, for the opcode that ends a list, a tuple or a dict. */
static PyObject *close_container(Stack *stack, int opcode) {
    Py_ssize_t first = stack->size;
    while (first > 0 && stack->items[first - 1] != NULL) {
        first--;
    }
    PyObject **items = stack->items + first;
    Py_ssize_t size = stack->size - first;
    if (first == 0 || (opcode == 'u' && size % 2 != 0)) {
        return malformed();
    }
    PyObject *container = opcode == 'u' ? PyDict_New() : opcode == 'e' ? PyList_New(size) : PyTuple_New(size);
    for (Py_ssize_t i = 0; i < size; i++) {
        if (container != NULL && opcode != 'u') {
            (opcode == 'e' ? PyList_SetItem : PyTuple_SetItem)(container, i, items[i]);
            continue;
        }
        if (container != NULL && i % 2 == 0 && PyDict_SetItem(container, items[i], items[i + 1]) < 0) {
            Py_CLEAR(container);
        }
        Py_DECREF(items[i]);
    }
    stack->size = first - 1;
    return container;
}

/* Takes two values: a callable and its arguments, or else the two arguments for `find`. */
static PyObject *close_call(Stack *stack, PyObject *find) {
    PyObject **two = stack->size >= 2 ? stack->items + stack->size - 2 : NULL;
    if (two == NULL || two[0] == NULL || two[1] == NULL) {
        return malformed();
    }
    PyObject *result =
        find ? PyObject_CallFunctionObjArgs(find, two[0], two[1], NULL) : PyObject_CallObject(two[0], two[1]);
    Py_DECREF(two[0]);
    Py_DECREF(two[1]);
    stack->size -= 2;
    return result;
}

/* build(pickle, find, whole): its value. `find` takes a module and a name, and `whole` the bytes of a huge int. */
static PyObject *build(PyObject *Py_UNUSED(module), PyObject *arguments) {
    /* For each opcode, the bytes of the number that follows it. */
    static const char WIDTHS[256] = {
        [0x80] = 1, ['J'] = 4, [0x8a] = 9, ['G'] = 8, ['j'] = 4, ['X'] = 4, ['B'] = 4, [0x8b] = 4,
    };
    const char *at;
    Py_ssize_t size;
    PyObject *find, *whole, *value = Py_None;
    PyObject *memo = PyArg_ParseTuple(arguments, "y#OO", &at, &size, &find, &whole) ? PyList_New(0) : NULL;
    if (memo == NULL) {
        return NULL;
    }
    Stack stack = {0};
    for (const char *end = at + size; value != NULL && at < end && *at != '.';) {
        if (stack.size == stack.capacity) {
            PyObject **items = realloc(stack.items, (size_t)(2 * stack.size + 256) * sizeof value);
            if (items == NULL) {
                value = PyErr_NoMemory();
                break;
            }
            stack = (Stack){items, stack.size, 2 * stack.size + 256};
        }
        int opcode = (unsigned char)*at++, width = WIDTHS[opcode];
        int64_t number = width < 4 || width > end - at ? 0 : read_number(at + (width == 9), width == 4 ? 4 : 8);
        int64_t length = opcode == 'X' || opcode == 'B' || opcode == 0x8b ? number : 0;
        if (length < 0 || length + width > end - at) {
            value = malformed();
            break;
        }
        const char *content = at + width;
        at = content + length;
        switch (opcode) {
        case 0x80: case ']': case '}': /* a container is made at its end, when its size is known */
            continue;
        case '(':
            stack.items[stack.size++] = NULL;
            continue;
        case 0x94:
            value = stack.size > 0 && stack.items[stack.size - 1] ? stack.items[stack.size - 1] : malformed();
            value = value != NULL && PyList_Append(memo, value) == 0 ? value : NULL;
            continue;
        case 'G': {
            uint64_t bits = __builtin_bswap64((uint64_t)number);
            double real;
            memcpy(&real, &bits, sizeof real);
            value = PyFloat_FromDouble(real);
            break;
        }
        case 'N': value = Py_NewRef(Py_None); break;
        case 0x88: case 0x89: value = PyBool_FromLong(opcode == 0x88); break;
        case 'J': case 0x8a: value = PyLong_FromLongLong(number); break;
        case 0x8b: value = PyObject_CallFunction(whole, "y#", content, (Py_ssize_t)length); break;
        case 'X': value = PyUnicode_DecodeUTF8(content, length, "surrogatepass"); break;
        case 'B': value = PyBytes_FromStringAndSize(content, length); break;
        case 'j': value = Py_XNewRef(PyList_GetItem(memo, number)); break;
        case 'e': case 't': case 'u': value = close_container(&stack, opcode); break;
        case 'R': case 0x93: value = close_call(&stack, opcode == 'R' ? NULL : find); break;
        default: value = malformed();
        }
        if (value != NULL) {
            stack.items[stack.size++] = value;
        }
    }
    value = value == NULL ? NULL : stack.size == 1 && stack.items[0] ? Py_NewRef(stack.items[0]) : malformed();
    while (stack.size > 0) {
        Py_XDECREF(stack.items[--stack.size]);
    }
    free(stack.items);
    Py_DECREF(memo);
    return value;
}
