/* Arrow's strings, read in place. */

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
 * bytes, or bounds of 4 or 8. `buffers` has an address and a size of 8 bytes each for every buffer, and `valid` a byte
 * for each string, or nothing.
 */
static PyObject *arrow_text(PyObject *arguments) {
    const char *slots, *buffers, *valid;
    Py_ssize_t bytes, width, extents, flags;
    PyObject *gap;
    int parsed =
        PyArg_ParseTuple(arguments, "y#ny#y#O", &slots, &bytes, &width, &buffers, &extents, &valid, &flags, &gap);
    Column *only = parsed ? open_columns(1, bytes / width) : NULL;
    if (only == NULL) {
        return NULL;
    }
    Outcome outcome = DONE;
    for (Py_ssize_t i = 0, size = bytes / width - (width != 16); i < size && outcome == DONE; i++) {
        const char *slot = slots + i * width, *text = slot + 4;
        int64_t start = width == 16 ? read_number(slot + 12, 4) : read_number(slot, (size_t)width);
        int64_t length = width == 16 ? read_number(slot, 4) : read_number(slot + width, (size_t)width);
        length = width == 16 ? length : start >= 0 && length >= start ? length - start : -1;
        int missing = i < flags && !valid[i];
        if (width != 16 || (length > 12 && !missing)) { /* a view under a null may point anywhere */
            int64_t buffer = width == 16 ? read_number(slot + 8, 4) : 0;
            const char *extent = buffer >= 0 && buffer < extents / 16 ? buffers + 16 * buffer : NULL;
            int64_t address = extent ? read_number(extent, 8) : 0, room = address ? read_number(extent + 8, 8) : 0;
            int inside = start >= 0 && length >= 0 && start <= room && length <= room - start;
            text = !inside ? NULL : length > 0 ? (const char *)(uintptr_t)address + start : text;
        }
        if (text != NULL && missing) {
            outcome = put_cell(only, gap);
        } else {
            outcome = text != NULL && length >= 0 ? put_foreign_text(&only->tape, text, length) : UNUSUAL;
        }
    }
    return close_columns(only, 1, outcome);
}
