# Builds kernel_digests with the product's own choice of kernels. See scripts/check-arm.
cmake_minimum_required(VERSION 3.18)
project(kernel_digests LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 17)
set(cpp ${CMAKE_CURRENT_LIST_DIR}/../../cpp)

find_package(Threads REQUIRED)
include_directories(${cpp})
add_compile_options(-O3 -Wall -Wextra -Wshadow -Wconversion -Wno-psabi -Werror)
set(EMULATE_VPCLMUL ON)
include(${cpp}/kernels/extended.cmake)
add_executable(kernel_digests kernel_digests.cpp ${cpp}/kernels/kernels.cpp)
set_source_files_properties(kernel_digests.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_link_libraries(kernel_digests PRIVATE Threads::Threads ${extended_targets} -static)
