#include <Python.h>

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "sides"};

PyMODINIT_FUNC PyInit_sides(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module) PyModule_AddIntConstant(module, "limited_api", Py_LIMITED_API);
    return module;
}
