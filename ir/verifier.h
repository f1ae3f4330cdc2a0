// Checks the rules of the IR that its types cannot.
#pragma once

#include "ir/program.h"
#include "ir/scope.h"

#include <llvm/Support/Error.h>

namespace bfaot::ir {

/// A cell must hold U+FFFD.
constexpr unsigned fewestUtf8Bits = 16;

/// Describes the first problem, with the statement that has it.
llvm::Error verify(const Program& program);

/// The rules for routines and calls, which no statement can be checked for by itself.
llvm::Error verifyCalls(const Program& program);

/// What the statements around a statement allow it.
struct Surroundings {
  Scope<std::monostate> locals;
  Scope<std::monostate> places;
  bool mayJump = false;
};

/// While this exists, the surroundings are those of the statement's blocks.
class Within {
public:
  Within(Surroundings& surroundings, const Stmt& stmt);
  Within(const Within&) = delete;
  Within& operator=(const Within&) = delete;
  ~Within();

private:
  Surroundings& surroundings;
  bool mayJumpOutside;
  std::size_t locals = 0;
  std::size_t places = 0;
};

/// Checks the statement itself, not its blocks.
llvm::Error verifyStatement(const Stmt& stmt, const Program& program,
                            const Surroundings& surroundings = {});

} // namespace bfaot::ir
