# The kernels again, for processors that turn out to have more instructions. The flags follow the
# compiler's target, not the host. Apple's compiler may have several targets at once.
include(CheckCXXSymbolExists)
add_library(extended_kernels OBJECT ${CMAKE_CURRENT_LIST_DIR}/kernels.cpp)
target_compile_definitions(extended_kernels PRIVATE MINLFSR_EXTENDED)
if(APPLE)
  # Apple silicon has PMULL by default.
  target_compile_options(extended_kernels PRIVATE "SHELL:-Xarch_x86_64 -mavx2"
    "SHELL:-Xarch_x86_64 -mpclmul" -Wno-unused-command-line-argument)
else()
  check_cxx_symbol_exists(__x86_64__ "" TARGET_IS_X86_64)
  check_cxx_symbol_exists(__aarch64__ "" TARGET_IS_AARCH64)
  if(TARGET_IS_X86_64)
    target_compile_options(extended_kernels PRIVATE -mavx2 -mpclmul)
  elseif(TARGET_IS_AARCH64)
    target_compile_options(extended_kernels PRIVATE -march=armv8-a+crypto)
  endif()
endif()
