// What the tests of the checker share.
#pragma once

#include "compiler/prove/prover.h"
#include "ir/text/parser.h"
#include "ir/text/printer.h"
#include "passes/pipeline.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace bfaot::prove {

constexpr std::uint64_t evalSteps = 1000;

/// Enough for most rewrites, and soon used up by the others.
constexpr WorkBudget smallBudget = {.perProof = 2'000'000, .wasted = 6'000'000};

inline void PrintTo(const Score& score, std::ostream* out) {
  *out << fmt::format("proved {}, refuted {}, undecided {}", score.proved, score.refuted,
                      score.undecided);
}

/// One for all tests, since it takes longer to start than most of them to run.
inline Z3& z3() {
  static const std::unique_ptr<Z3> shared = llvm::ExitOnError()(Z3::load());
  return *shared;
}

/// Statements that `;` separates.
inline llvm::Expected<ir::Program> parseStatements(std::string statements,
                                                   const ir::Machine& machine) {
  std::ranges::replace(statements, ';', '\n');
  ir::Program program;
  program.machine = machine;
  const std::string header = ir::toString(program);
  auto parsed = ir::parseProgram("bfir 3" + header.substr(header.find('\n')) + statements);
  if (!parsed)
    return parsed.takeError();
  program.body = std::move(parsed->body);
  return program;
}

inline ir::Program programOf(const std::string& statements, const ir::Machine& machine = {}) {
  return llvm::ExitOnError(statements)(parseStatements(statements, machine));
}

/// The cells near the pointer come from the input, and are shown at the end.
inline std::string onAnyTape(const std::string& statements) {
  std::string fill;
  std::string show;
  for (int offset = -2; offset <= 9; ++offset) {
    fill += fmt::format("read [{}];", offset);
    show += fmt::format(";write [{}]", offset);
  }
  // Routines stay last.
  std::string text = fill + statements;
  return text.insert(std::min(text.find(";routines {"), text.size()), show);
}

inline void runPass(std::string_view name, ir::Program& program) {
  passes::runPipeline(program, passes::findPass(name), {.evalSteps = evalSteps});
}

/// Does to the code in which two programs differ what turns one into the other, wherever that
/// stands.
inline bool rewriteAlike(const ir::Program& before, const ir::Program& after, ir::Program& other) {
  const auto text = [&](const ir::Stmt& stmt) { return ir::toString({stmt}, other.machine.width); };
  const auto inner = llvm::ArrayRef(other.body).drop_front().drop_back();
  const auto found = std::ranges::search(before.body, inner, {}, text, text);
  const auto added = std::ssize(after.body) - std::ssize(before.body);
  if (found.empty() || std::ssize(found) + added < 0)
    return false;
  const auto first = after.body.begin() + (found.begin() - before.body.begin());
  other.body.erase(other.body.begin() + 1, other.body.end() - 1);
  other.body.insert(other.body.begin() + 1, first, first + std::ssize(found) + added);
  return true;
}

/// Checks `after` as if the pass had made it, and would whatever was known there.
inline std::unique_ptr<Prover> checked(std::string_view pass, const ir::Program& before,
                                       const ir::Program& after,
                                       Budget budget = {.evalSteps = evalSteps}) {
  auto prover = std::make_unique<Prover>(before, z3(), budget);
  prover->check(pass, after, [&](ir::Program& other) {
    if (!rewriteAlike(before, after, other))
      runPass(pass, other);
  });
  return prover;
}

} // namespace bfaot::prove
