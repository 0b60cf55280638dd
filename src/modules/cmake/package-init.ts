import { relative, resolve } from 'node:path';

const MACROS = `
macro(set_and_check name path)
  set(\${name} "\${path}")
  if(NOT EXISTS "\${path}")
    message(FATAL_ERROR "\${name} is \${path}, which does not exist")
  endif()
endmacro()

macro(check_required_components package)
  foreach(_component IN LISTS \${package}_FIND_COMPONENTS)
    if(\${package}_FIND_REQUIRED_\${_component} AND NOT \${package}_\${_component}_FOUND)
      set(\${package}_FOUND FALSE)
    endif()
  endforeach()
endmacro()
`;

/** Where `/lib` is a link to `/usr/lib`, CMake may reach the file by a path from which the prefix cannot be told. */
function mergedUsrRepair(prefix: string, folder: string): string {
  return `get_filename_component(_loaded_from "\${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(_installed_in "${folder}" REALPATH)
if(_loaded_from STREQUAL _installed_in)
  set(PACKAGE_PREFIX_DIR "${prefix}")
endif()
unset(_loaded_from)
unset(_installed_in)
`;
}

/** What `@PACKAGE_INIT@` stands for in a file that is installed in `installDir`. */
export function renderPackageInit(prefix: string, installDir: string): string {
  const folder = resolve(prefix, installDir);
  return [
    '# The next part is generated.\n',
    `get_filename_component(PACKAGE_PREFIX_DIR "\${CMAKE_CURRENT_LIST_DIR}/${relative(folder, prefix)}" ABSOLUTE)\n`,
    /^(\/usr)?\/lib(64)?\//.test(folder) ? mergedUsrRepair(prefix, folder) : '',
    MACROS,
  ].join('');
}
