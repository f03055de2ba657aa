cmake_minimum_required(VERSION 3.18)
project(minlfsr LANGUAGES CXX)

option(MINLFSR_WERROR "Turn warnings on, as errors" OFF)
option(MINLFSR_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS cpp/binding/*.cpp)
nanobind_add_module(_native NOMINSIZE NB_SUPPRESS_WARNINGS ${bindings})
target_compile_definitions(_native PRIVATE PY_SSIZE_T_CLEAN=)
add_library(portable_kernels OBJECT cpp/kernels/kernels.cpp)
include(cpp/kernels/extended.cmake)
target_link_libraries(_native PRIVATE Threads::Threads portable_kernels ${extended_targets})
set(own_targets _native portable_kernels ${extended_targets})

# Only the kernels gain from all of -O3. The engine is compiled once for each ring, and -O3 would
# add half to that time. It keeps vectors, and the unrolling of loops over a number's words.
target_compile_options(_native PRIVATE -O2 "$<$<CXX_COMPILER_ID:GNU>:-ftree-vectorize;-fpeel-loops>")
# Processors reorder instructions anyway, and doing it here takes a tenth of the build.
target_compile_options(_native PRIVATE "$<$<CXX_COMPILER_ID:GNU>:-fno-schedule-insns2>")
# As one file, nanobind's own library reads Python's headers once instead of a dozen times.
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

foreach(target IN LISTS own_targets)
  target_include_directories(${target} PRIVATE cpp)
  # -Wno-psabi: vectors are passed only between functions of one file.
  target_compile_options(${target} PRIVATE -Wno-psabi)
  if(MINLFSR_WERROR)
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wconversion -Werror)
  endif()
  if(MINLFSR_SANITIZE)
    target_compile_options(${target} PRIVATE -Og -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
  endif()
endforeach()

install(TARGETS _native LIBRARY DESTINATION minlfsr/_support)
