cmake_minimum_required(VERSION 3.18...3.30)
project(mfncli LANGUAGES CXX)

if(MSVC)
  message(FATAL_ERROR "mfncli needs GCC or Clang, for their vector extensions. On Windows, use WSL.")
endif()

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
  cpp/core/buffer.cpp
  cpp/core/cpu.cpp
  cpp/core/exposure.cpp
  cpp/core/problem.cpp
  cpp/flow/criterion.cpp
  cpp/flow/flow_graph.cpp
  cpp/flow/least_flow.cpp
  cpp/flow/max_flow.cpp
  cpp/flow/repair_flow.cpp
  cpp/flow/repair_start.cpp
  cpp/flow/risky_flow.cpp
  cpp/limits/cheapest_flow.cpp
  cpp/limits/goals.cpp
  cpp/limits/judged_flow.cpp
  cpp/limits/limits.cpp
  cpp/routes/cheap_tests.cpp
  cpp/custom/custom_rule.cpp
  cpp/custom/knowledge.cpp
  cpp/custom/learner.cpp
  cpp/custom/learnt_flow.cpp
  cpp/custom/point_index.cpp
  cpp/custom/spot_checks.cpp
  cpp/custom/walk.cpp
  cpp/routes/cheapest_path.cpp
  cpp/routes/cuts.cpp
  cpp/routes/few_paths.cpp
  cpp/routes/greedy.cpp
  cpp/routes/lessons.cpp
  cpp/routes/path_judge.cpp
  cpp/routes/program_judge.cpp
  cpp/routes/route_map.cpp
  cpp/boxes/boxes.cpp
  cpp/bat/bat.cpp
  cpp/bat/block_loop.cpp
  cpp/bat/first_connected.cpp
  cpp/bat/vector_loop.cpp
  cpp/reduce/graphs.cpp
  cpp/reduce/local.cpp
  cpp/reduce/opposite_arcs.cpp
  cpp/reduce/reduce.cpp
  cpp/reduce/shared_risks.cpp
  cpp/reduce/terminal_blocks.cpp
  cpp/reduce/terms.cpp
  cpp/planar/dual.cpp
  cpp/planar/embedding.cpp
  cpp/priced/crossings.cpp
  cpp/priced/distances.cpp
  cpp/priced/dominance.cpp
  cpp/priced/priced_plan.cpp
  cpp/priced/spread.cpp
  cpp/order/beam.cpp
  cpp/order/order.cpp
  cpp/order/priced_order.cpp
  cpp/order/size_model.cpp
  cpp/order/trial.cpp
  cpp/sweep/cut_model.cpp
  cpp/sweep/cut_tables.cpp
  cpp/sweep/distance_model.cpp
  cpp/sweep/distance_tables.cpp
  cpp/sweep/engine.cpp
  cpp/sweep/frontier.cpp
  cpp/sweep/joint_moves.cpp
  cpp/sweep/model.cpp
  cpp/sweep/pace.cpp
  cpp/sweep/partition_model.cpp
  cpp/sweep/pass.cpp
  cpp/sweep/priced_model.cpp
  cpp/sweep/pruning.cpp
  cpp/sweep/risk_model.cpp
  cpp/sweep/sweep.cpp
  cpp/sweep/symmetry.cpp
  cpp/sweep/tape.cpp
  cpp/exact/arithmetic.cpp
  cpp/exact/evaluation.cpp
  cpp/exact/exact.cpp
  cpp/exact/groundwork.cpp
  cpp/sample/critical_sampling.cpp
  cpp/sample/dice.cpp
  cpp/sample/flow_sampling.cpp
  cpp/sample/hits.cpp
  cpp/sample/importance_sampling.cpp
  cpp/sample/intervals.cpp
  cpp/sample/load_sampling.cpp
  cpp/sample/rare_events.cpp
  cpp/sample/repair_sampling.cpp
  cpp/sample/sample_flow.cpp
  cpp/sample/sampling.cpp
  cpp/sample/surrogate.cpp
  cpp/pairs/blocks.cpp
  cpp/pairs/crossings.cpp
  cpp/pairs/cut_states.cpp
  cpp/pairs/diagram.cpp
  cpp/pairs/joint_sweep.cpp
  cpp/pairs/pairs.cpp
  cpp/pairs/partition_states.cpp
  cpp/pairs/sampling.cpp
  cpp/pairs/schedule.cpp
  cpp/study/diagram.cpp
  cpp/study/record.cpp
  cpp/study/replay.cpp
  cpp/study/scenarios.cpp
  cpp/study/study.cpp
  cpp/vectors/cut_probe.cpp
  cpp/vectors/disjoint_products.cpp
  cpp/vectors/indirect.cpp
  cpp/vectors/maximal_cuts.cpp
  cpp/vectors/minimal_paths.cpp
)
target_include_directories(kernel PUBLIC cpp)
# Most files take as long to read these as to compile their own code.
target_precompile_headers(kernel PRIVATE
  <algorithm> <array> <atomic> <chrono> <cmath> <functional> <map> <memory> <mutex> <numeric>
  <optional> <vector>
)
if(OpenMP_CXX_FOUND)
  target_link_libraries(kernel PUBLIC OpenMP::OpenMP_CXX)
endif()

# Fused multiply-add would make sums differ from one CPU to the next.
target_compile_options(kernel PUBLIC -ffp-contract=off -Wall -Wextra -Wshadow)
# Rows of cells are passed only between inlined functions, so their calling convention is moot.
target_compile_options(kernel PRIVATE -Wno-psabi)
if(MFNCLI_WERROR)
  target_compile_options(kernel PUBLIC -Werror)
endif()
if(MFNCLI_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(kernel PUBLIC ${sanitizers} -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_link_options(kernel PUBLIC ${sanitizers})
endif()

pybind11_add_module(_core NO_EXTRAS
  cpp/bindings/module.cpp
  cpp/bindings/bat.cpp
  cpp/bindings/core.cpp
  cpp/bindings/custom.cpp
  cpp/bindings/exact.cpp
  cpp/bindings/limits.cpp
  cpp/bindings/pairs.cpp
  cpp/bindings/sample.cpp
  cpp/bindings/solver.cpp
  cpp/bindings/study.cpp
  cpp/bindings/vectors.cpp
)
target_link_libraries(_core PRIVATE kernel)
# pybind11's headers take longer to compile than any of these files.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

install(TARGETS _core DESTINATION mfncli/engine)
install(FILES benchmarks/twelve.yaml DESTINATION mfncli/examples)
