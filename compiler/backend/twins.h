// Finds code that is written the same as earlier code, so that one function can serve for both.
#pragma once

#include "ir/program.h"

#include <unordered_map>

namespace bfaot::backend {

class TwinFinder {
public:
  /// If faults name their positions, code that can fault has no twin.
  TwinFinder(ir::Width width, bool namesFaults) : width(width), namesFaults(namesFaults) {}

  /// The number that earlier, equal code was given, or else `number`. The code must outlive this.
  std::size_t originalOf(llvm::ArrayRef<ir::Stmt> code, std::size_t number);

private:
  struct Original {
    llvm::ArrayRef<ir::Stmt> code;
    std::size_t number;
    /// Printed only once other code has the same fingerprint.
    std::string text = {};
  };

  ir::Width width;
  bool namesFaults;
  std::unordered_map<std::size_t, Original> byFingerprint;
};

} // namespace bfaot::backend
