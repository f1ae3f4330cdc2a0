// Names for LLVM values and blocks that point back to the source, as in `%loop.L3C5`.
#pragma once

#include "ir/span.h"

#include <fmt/core.h>
#include <llvm/ADT/StringMap.h>
#include <llvm/ADT/Twine.h>
#include <llvm/IR/LLVMContext.h>
#include <llvm/IR/Value.h>

namespace bfaot::backend {

/// Serves one function.
class Namer {
public:
  /// Leaves constants, and values that have a name, as they are.
  template <class... Parts> void name(llvm::Value* value, ir::Position at, const Parts&... role) {
    if (value->getContext().shouldDiscardValueNames() || value->hasName() ||
        llvm::isa<llvm::Constant>(value))
      return;
    std::string text = (fmt::format("{}", role) + ...) + fmt::format(".L{}C{}", at.line, at.column);
    // LLVM would tell repeats apart by a bare number, which reads as part of the column.
    if (const unsigned repeats = uses[text]++; repeats > 0)
      text += fmt::format(".{}", repeats);
    value->setName(text);
  }

  /// The statement being lowered.
  ir::Position current;

private:
  llvm::StringMap<unsigned> uses;
};

} // namespace bfaot::backend
