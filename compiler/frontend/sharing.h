// Lets the copies of a piece of code share one routine, so that it is optimized and compiled once.
//
// Other compilers spell each instruction with the same few loops, thousands of times. Code is
// handed over while it is parsed, so the copies never exist side by side. Equal statements do the
// same from any pointer and at any width, so a call means what its copy did. Code that names its
// position, as a check does, is never shared.
#pragma once

#include "ir/program.h"

#include <llvm/ADT/StringMap.h>

namespace bfaot::frontend {

class Sharing {
public:
  /// Call after each statement that is added to a block. `settled` starts as 0 and belongs to the
  /// block. Until finish(), any code may stand as a call.
  void offer(ir::Block& block, std::size_t& settled);
  /// The statements that have been dropped as copies.
  std::uint64_t saved() const { return dropped; }
  /// Decides what is worth sharing. Returns how many statements the program will have.
  std::uint64_t choose(const ir::Block& body);
  /// Puts back the code that is not shared, and adds the routines for the rest.
  void finish(ir::Program& program);

private:
  struct Shape {
    ir::Block code;
    bool isLoop;
    /// In statements, with the shapes that it calls written out.
    std::uint64_t size = 0;
    /// Likewise.
    std::size_t loops = 0;
    /// The calls of it that the finished program would have.
    std::uint64_t uses = 0;
    std::optional<std::uint32_t> routine = std::nullopt;
  };

  /// A place within a copy, which has kept only the positions of its loops.
  struct Site {
    std::size_t nextLoop;
    /// Stands for the statements up to the next bracket.
    ir::Position gap;
  };

  void replaceTail(ir::Block& block, std::size_t length);
  /// Returns the statements of that many copies of the code.
  std::uint64_t countUses(const ir::Block& code, std::uint64_t copies);
  void divide();
  /// Gives the code of a shape the positions of another copy.
  void relocate(ir::Block& code, Site& site) const;
  ir::Block expand(ir::Block code, bool isWhole);
  void expandCall(const ir::Stmt& call, bool isWhole, ir::Block& out);

  llvm::StringMap<std::uint32_t> shapeByKey;
  /// Each calls only earlier ones.
  std::vector<Shape> shapes;
  /// Of every loop of the source.
  std::vector<ir::Span> loopSpans;
  std::uint64_t dropped = 0;
  ir::Width width;
};

} // namespace bfaot::frontend
