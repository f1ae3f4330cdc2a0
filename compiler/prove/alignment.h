// Guesses which parts of a block became which, from where they are in the source. A wrong guess
// loses a proof and cannot make one: the pieces cover both blocks, and each has to be proved.
#pragma once

#include "compiler/prove/step.h"

namespace bfaot::prove {

struct Piece {
  CodeRef before;
  CodeRef after;

  /// One step each, whose blocks are likely to match one by one.
  bool isPair() const;
};

/// In order, and without gaps.
std::vector<Piece> align(CodeRef before, CodeRef after);

} // namespace bfaot::prove
