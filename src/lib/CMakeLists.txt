# The static library alone, for FetchContent and add_subdirectory(). Meson builds everything else.
cmake_minimum_required(VERSION 3.18)
project(plsync LANGUAGES C)

find_package(Threads REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_SOURCE_DIR}/*.c")
add_library(plsync STATIC ${sources})
add_library(plsync::plsync ALIAS plsync)

if(WIN32)
  target_sources(plsync PRIVATE os/windows.c)
  target_link_libraries(plsync PRIVATE synchronization)
elseif(CMAKE_SYSTEM_NAME MATCHES "Linux|Android")
  target_sources(plsync PRIVATE os/linux.c)
else()
  target_sources(plsync PRIVATE os/posix.c)
endif()

set_target_properties(plsync PROPERTIES C_STANDARD 11 C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(plsync PRIVATE _GNU_SOURCE PLS_IMPL_BUILDING_ARCHIVE)
target_include_directories(plsync PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}/../../include")
target_link_libraries(plsync PUBLIC Threads::Threads)
