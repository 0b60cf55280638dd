import type { Request } from '../finder.js';

/** The executable that uses the package. It is never built: CMake only says how it would build it. */
export const USER_TARGET = 'kaon_user';
export const VARIABLES_FILE = 'variables.txt';
/** Ends each entry of the variables file. */
export const ENTRY_END = '\n--kaon-entry-end--\n';

/** Quotes text so that CMake takes it as one argument, and expands nothing in it. */
export function cmakeString(text: string): string {
  return `"${text.replace(/[\\"$]/g, '\\$&')}"`;
}

export function cmakeSet(name: string, values: readonly string[]): string {
  return `set(${[cmakeString(name), ...values.map(cmakeString)].join(' ')})`;
}

/** Takes the targets in `modules`, or else the one that is named like the package. */
const USUAL_CHOICE = `
get_directory_property(kaon_imported IMPORTED_TARGETS)
string(TOLOWER "\${kaon_name}" kaon_lower)
set(kaon_targets \${kaon_modules})
foreach(kaon_target IN LISTS kaon_optional_modules)
  if(TARGET \${kaon_target})
    list(APPEND kaon_targets \${kaon_target})
  endif()
endforeach()
if(NOT kaon_targets)
  foreach(kaon_target IN LISTS kaon_imported ITEMS "\${kaon_name}::\${kaon_name}")
    string(TOLOWER "\${kaon_target}" kaon_candidate)
    string(REPLACE "::" "" kaon_joined "\${kaon_candidate}")
    if(TARGET \${kaon_target} AND (kaon_candidate STREQUAL "\${kaon_lower}::\${kaon_lower}" OR kaon_joined STREQUAL kaon_lower))
      set(kaon_targets \${kaon_target})
      break()
    endif()
  endforeach()
endif()
`;

/** A package may spell its variables with its own name, or with that name in capitals. */
const PACKAGE_VARIABLE = `
string(TOUPPER "\${kaon_name}" kaon_upper)
function(kaon_package_variable result)
  foreach(suffix IN LISTS ARGN)
    foreach(stem IN ITEMS "\${kaon_name}" "\${kaon_upper}")
      if(\${stem}_\${suffix})
        set(\${result} "\${\${stem}_\${suffix}}" PARENT_SCOPE)
        return()
      endif()
    endforeach()
  endforeach()
endfunction()
`;

const USE_PACKAGE = `
foreach(kaon_target IN LISTS kaon_targets)
  if(NOT TARGET \${kaon_target})
    list(APPEND kaon_missing \${kaon_target})
  endif()
endforeach()
add_executable(${USER_TARGET} \${kaon_source})
if(NOT kaon_missing)
  target_link_libraries(${USER_TARGET} PRIVATE \${kaon_targets})
endif()
if(NOT kaon_targets)
  kaon_package_variable(kaon_libraries LIBRARIES LIBRARY)
  target_link_libraries(${USER_TARGET} PRIVATE \${kaon_libraries})
endif()
if(NOT kaon_targets OR kaon_with_variables)
  kaon_package_variable(kaon_includes INCLUDE_DIRS INCLUDES INCLUDE_DIR)
  kaon_package_variable(kaon_definitions DEFINITIONS)
  target_include_directories(${USER_TARGET} PRIVATE \${kaon_includes})
  list(JOIN kaon_definitions " " kaon_definitions)
  set_property(TARGET ${USER_TARGET} PROPERTY COMPILE_FLAGS "\${kaon_definitions}")
endif()
kaon_package_variable(kaon_version VERSION VERSION_STRING)
`;

/** Whatever is then on the command lines comes from the package. */
const REPORT = `
get_cmake_property(kaon_variables VARIABLES)
foreach(kaon_variable IN LISTS kaon_variables)
  string(APPEND kaon_report "\${kaon_variable}=\${\${kaon_variable}}${ENTRY_END}")
endforeach()
file(WRITE "\${CMAKE_BINARY_DIR}/${VARIABLES_FILE}" "\${kaon_report}")
string(TOUPPER "\${CMAKE_BUILD_TYPE}" kaon_type)
foreach(kaon_flags IN ITEMS C_FLAGS CXX_FLAGS EXE_LINKER_FLAGS)
  set(CMAKE_\${kaon_flags} "")
  set(CMAKE_\${kaon_flags}_\${kaon_type} "")
endforeach()
`;

export interface PackageScript {
  readonly name: string;
  readonly request: Request;
  /** As CMake names them. */
  readonly languages: readonly string[];
  readonly source: string;
  /** CMake code that sets `kaon_targets`, in place of the usual choice. */
  readonly chooseTargets?: string;
}

/** A CMake project that finds a package, and links a program with it. */
export function packageScript({ name, request, languages, source, chooseTargets }: PackageScript): string {
  const version = request.cmakePackageVersion === '' ? [] : [request.cmakePackageVersion];
  const components = request.components.length > 0 ? ['COMPONENTS', ...request.components] : [];
  return [
    'cmake_minimum_required(VERSION ${CMAKE_MAJOR_VERSION}.${CMAKE_MINOR_VERSION})',
    `project(kaon LANGUAGES ${languages.join(' ')})`,
    'set(CMAKE_SKIP_RPATH TRUE)',
    cmakeSet('kaon_name', [name]),
    cmakeSet('kaon_source', [source]),
    cmakeSet('kaon_modules', request.modules),
    cmakeSet('kaon_optional_modules', request.optionalModules),
    cmakeSet('kaon_static', [request.static ? 'TRUE' : 'FALSE']),
    `list(APPEND CMAKE_MODULE_PATH ${request.cmakeModulePath.map(cmakeString).join(' ')})`,
    PACKAGE_VARIABLE,
    `find_package(${[name, ...version, 'QUIET', ...components].map(cmakeString).join(' ')})`,
    'kaon_package_variable(kaon_found FOUND)',
    'if(kaon_found)',
    chooseTargets ?? USUAL_CHOICE,
    USE_PACKAGE,
    'endif()',
    REPORT,
  ].join('\n');
}
