base = static_library('base', 'lib.rs', install: true)
