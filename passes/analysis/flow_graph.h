// Code as the arms of one dispatch, so that parts of it can be jumped to.
//
// Each arm ends with a jump, so their order has no meaning, but that the first is the start. Only
// the nesting is changed, which holds for every width.
#pragma once

#include "ir/program.h"

#include <llvm/ADT/DenseMap.h>

namespace bfaot::passes {

struct FlowGraph {
  struct Arm {
    ir::Block code;
    /// Set for the body of a test, to where that stands.
    std::optional<ir::Span> block = std::nullopt;
    /// The statements at its end that lead on from that body.
    std::size_t exits = 0;
  };

  std::vector<Arm> arms;
  /// A jump to this leaves the code.
  ir::Value end;
};

/// Those to the dispatch around the arm.
void forEachJump(ir::Block& arm, llvm::function_ref<void(ir::Stmt&)> visit);

/// Each block of a main loop is an arm. Absent if there would be more than a cell can count.
std::optional<FlowGraph> flowGraphOf(const ir::Stmt& loop, ir::Width width);

/// An arm starts at each of the statements that are keys of `entries`, which learns its number.
/// Only `if`s and loops may stand around them. The first arm is left empty.
FlowGraph withEntries(ir::Block code, llvm::DenseMap<const ir::Stmt*, ir::Value>& entries,
                      ir::Width width);

} // namespace bfaot::passes
