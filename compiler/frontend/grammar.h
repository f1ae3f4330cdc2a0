// A source as a tree in which equal pieces are one node. That finds its repeats before any IR
// exists.
#pragma once

#include "compiler/frontend/lexer.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/DenseMap.h>

#include <optional>
#include <vector>

namespace bfaot::frontend {

/// Where a block may be cut. Additions that cancel are not checked, so a checked program is not cut
/// within a stretch of only `+ - < >`.
enum class Cuts : std::uint8_t { BeforeAnyUse, BetweenStretches };

struct Grammar {
  using Id = std::uint32_t;

  struct Node {
    /// A stretch is some neighbours in a block. All but the block's first follow a cut.
    enum class Kind : std::uint8_t { Run, Loop, Stretch };

    std::uint64_t hash;
    Kind kind;
    bool mayFollowCut = true;
    bool holdsLoop = false;
    /// A `#` names its position.
    bool holdsDump = false;
    /// In runs as RunFinder counts them, with the brackets.
    std::uint32_t length = 1;
    std::uint32_t statements = 1;
    /// Those of its statements that are in none of its loops.
    std::uint32_t width = 1;
    std::uint32_t firstPart = 0;
    std::uint32_t partCount = 0;
  };

  llvm::ArrayRef<Id> partsOf(const Node& node) const {
    return llvm::ArrayRef(parts).slice(node.firstPart, node.partCount);
  }

  /// Each has only earlier ones as parts. The last is the program.
  std::vector<Node> nodes;
  std::vector<Id> parts;
};

/// The brackets must match. None if the program is sure to have more than `mostStatements`.
std::optional<Grammar> findGrammar(Lexer lexer, Cuts cuts, std::uint64_t mostStatements);

} // namespace bfaot::frontend
