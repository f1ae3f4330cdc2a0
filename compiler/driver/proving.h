// `--prove`: hands each pass's work to the checker, and words what that finds.
#pragma once

#include "compiler/driver/messages.h"

#include <llvm/Support/Error.h>

#include <memory>

namespace bfaot::prove {
class Prover;
class Z3;
} // namespace bfaot::prove

namespace bfaot::driver {

class Proving {
public:
  /// Fails if there is no solver.
  static llvm::Expected<std::unique_ptr<Proving>> start(const ir::Program& program,
                                                        const Options& options);
  ~Proving();

  void check(const passes::Pass& pass, const ir::Program& program);

  /// What `--remarks` and `--stats` add.
  void report(Messages& messages, Console& console) const;
  /// An error for each rewrite that was refuted.
  llvm::Error refutations() const;
  /// The line that ends standard error.
  std::string summary() const;

private:
  Proving(const ir::Program& program, const Options& options);

  const Options& options;
  std::string sourceName;
  std::unique_ptr<prove::Z3> z3;
  std::unique_ptr<prove::Prover> prover;
};

} // namespace bfaot::driver
