cmake_minimum_required(VERSION 3.18...3.30)
project(mfncli LANGUAGES CXX)

option(MFNCLI_WERROR "Treat compiler warnings as errors" OFF)
option(MFNCLI_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(OpenMP COMPONENTS CXX)

add_library(kernel STATIC
  cpp/core/cpu.cpp
  cpp/core/problem.cpp
  cpp/flow/flow_graph.cpp
  cpp/flow/max_flow.cpp
  cpp/bat/bat.cpp
  cpp/bat/block_loop.cpp
  cpp/bat/first_connected.cpp
  cpp/bat/vector_loop.cpp
)
target_include_directories(kernel PUBLIC cpp)
if(OpenMP_CXX_FOUND)
  target_link_libraries(kernel PUBLIC OpenMP::OpenMP_CXX)
endif()

if(NOT MSVC)
  # Fused multiply-add would make sums differ from one CPU to the next.
  target_compile_options(kernel PUBLIC -ffp-contract=off -Wall -Wextra -Wshadow)
  if(MFNCLI_WERROR)
    target_compile_options(kernel PUBLIC -Werror)
  endif()
  if(MFNCLI_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(kernel PUBLIC ${sanitizers} -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
    target_link_options(kernel PUBLIC ${sanitizers})
  endif()
endif()

pybind11_add_module(_core NO_EXTRAS
  cpp/bindings/module.cpp
  cpp/bindings/bat.cpp
  cpp/bindings/core.cpp
)
target_link_libraries(_core PRIVATE kernel)

install(TARGETS _core DESTINATION mfncli)
install(FILES benchmarks/twelve.yaml DESTINATION mfncli/examples)
