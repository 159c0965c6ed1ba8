/* Arrow's strings, read in place. */

static int is_ascii(const char *text, int64_t size) {
    uint64_t high = 0;
    int64_t i = 0;
    for (; i + 8 <= size; i += 8) {
        high |= (uint64_t)read_number(text + i, 8);
    }
    for (; i < size; i++) {
        high |= (unsigned char)text[i];
    }
    return !(high & UINT64_C(0x8080808080808080));
}

/* Tells the text that is not ASCII after all from the rest. UNUSUAL if some is not UTF-8 either. */
static Outcome check_text(Tape *tape) {
    if (is_ascii(tape->text.bytes, tape->text_size)) {
        return DONE;
    }
    for (Py_ssize_t i = 0; i < tape->size; i++) {
        int64_t slot = read_number(tape->slots.bytes + 8 * i, 8);
        if (tape->tags.bytes[i] != T_ASCII || is_ascii(tape->text.bytes + (int32_t)slot, slot >> 32)) {
            continue;
        }
        PyObject *decoded = PyUnicode_DecodeUTF8(tape->text.bytes + (int32_t)slot, slot >> 32, NULL);
        if (decoded == NULL) {
            return PyErr_ExceptionMatches(PyExc_UnicodeDecodeError) ? (PyErr_Clear(), UNUSUAL) : FAILED;
        }
        Py_DECREF(decoded);
        tape->tags.bytes[i] = T_STR;
        tape->kinds |= 1u << T_STR;
    }
    return DONE;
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
            outcome = text != NULL && length >= 0 ? put_run(&only->tape, T_ASCII, text, length) : UNUSUAL;
        }
    }
    return close_columns(only, 1, outcome == DONE ? check_text(&only->tape) : outcome);
}
