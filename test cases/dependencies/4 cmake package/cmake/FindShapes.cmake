set(Shapes_FOUND TRUE)
set(Shapes_VERSION 2.5)
set(Shapes_ASKED ${Shapes_FIND_COMPONENTS})
set(Shapes_LIST "a;b=c")

add_library(Shapes::Base INTERFACE IMPORTED)
set_target_properties(Shapes::Base PROPERTIES
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_LIST_DIR}/../shape headers"
  INTERFACE_LINK_LIBRARIES m)

add_library(Shapes::Shapes INTERFACE IMPORTED)
set_target_properties(Shapes::Shapes PROPERTIES
  INTERFACE_COMPILE_DEFINITIONS "SIDES=$<IF:$<BOOL:ON>,4,0>"
  INTERFACE_LINK_LIBRARIES Shapes::Base)

add_library(Shapes::Triangle INTERFACE IMPORTED)
set_target_properties(Shapes::Triangle PROPERTIES
  INTERFACE_COMPILE_OPTIONS -DSIDES=3
  INTERFACE_LINK_LIBRARIES Shapes::Base)
