/*
 * The loops over many values that cost the most in Python. `walker.py` compiles and loads this module.
 *
 * Only `by_attribute` and `build` run Python code, and they own every reference that they hold meanwhile. The others
 * call no method and hold the cycle collector off, so no finalizer or other thread can change a container under them.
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

#include "tape.h"
#include "column.h"
#include "walks.h"
#include "arrow.h"
#include "builder.h"

#define UNDISTURBED(function) \
    static PyObject *call_##function(PyObject *Py_UNUSED(module), PyObject *arguments) { \
        int collecting = PyGC_Disable(); \
        PyObject *result = function(arguments); \
        if (collecting) { \
            PyGC_Enable(); \
        } \
        return result; \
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
    {"build", build, METH_VARARGS, NULL},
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
