#include "compiler/prove/solver.h"

#include "compiler/prove/smt.h"

#include <fmt/core.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/IntEqClasses.h>
#include <llvm/ADT/STLExtras.h>

#include <array>
#include <random>

namespace bfaot::prove {
namespace {

constexpr int guesses = 48;

/// Splits the conditions into groups that have no unknown in common.
std::vector<std::vector<Term>> independentGroups(llvm::ArrayRef<Term> conditions) {
  llvm::IntEqClasses classes(conditions.size());
  llvm::DenseMap<const Atom*, unsigned> firstUser;
  for (const auto& [index, condition] : llvm::enumerate(conditions))
    for (const Atom* atom : atomsOf(condition))
      classes.join(firstUser.try_emplace(atom, index).first->second, index);
  classes.compress();
  std::vector<std::vector<Term>> groups(classes.getNumClasses());
  for (const auto& [index, condition] : llvm::enumerate(conditions))
    groups[classes[index]].push_back(condition);
  return groups;
}

/// Small values satisfy most conditions that can be satisfied, and make examples that run quickly.
std::optional<std::vector<Setting>> guess(llvm::ArrayRef<Term> conditions) {
  const ir::Width width = conditions.front().algebra().width;
  std::vector<Setting> example;
  for (const Atom* atom : atomsOf(conditions))
    if (atom->isUnknown())
      example.push_back({atom, 0});
  const auto valueOf = [&](const Atom& atom) {
    return std::ranges::find(example, &atom, &Setting::atom)->value;
  };
  std::mt19937_64 random;
  for (int round = 0; round < guesses; ++round) {
    for (Setting& setting : example) {
      const std::array<Value, 6> choices = {
          0, 1, random() % 4, random() % 16, random() % 256, ~Value{0}};
      const Value value = choices[random() % (round < guesses / 2 ? 4 : 6)];
      setting.value = setting.atom->isFlag() ? value % 2 : width.wrap(value);
    }
    if (llvm::all_of(conditions, [&](Term each) { return evaluate(each, valueOf) != 0; }))
      return example;
  }
  return std::nullopt;
}

/// Reads `((a0 #x07) (a1 #b101) (a2 true))`.
std::vector<Value> parseValues(llvm::StringRef text) {
  std::vector<Value> values;
  while (text.contains("(a")) {
    llvm::StringRef word = text = text.split("(a").second.split(' ').second.ltrim();
    Value value = word.starts_with("true") ? 1 : 0;
    if (word.consume_front("#x"))
      word.consumeInteger(16, value);
    else if (word.consume_front("#b"))
      word.consumeInteger(2, value);
    values.push_back(value);
  }
  return values;
}

} // namespace

Answer Solver::satisfy(llvm::ArrayRef<Term> conditions) {
  std::vector<Term> open;
  for (const Term condition : conditions) {
    if (condition.constant() == 0)
      return {Possibility::Impossible};
    if (!condition.constant() && !llvm::is_contained(open, condition))
      open.push_back(condition);
  }
  Answer all{Possibility::Possible};
  for (const std::vector<Term>& group : independentGroups(open)) {
    std::optional<std::vector<Setting>> guessed = guess(group);
    Answer answer = guessed ? Answer{Possibility::Possible, std::move(*guessed)} : ask(group);
    if (answer.possibility == Possibility::Impossible)
      return answer;
    all.possibility = std::max(all.possibility, answer.possibility);
    llvm::append_range(all.example, answer.example);
  }
  return all;
}

Answer Solver::ask(llvm::ArrayRef<Term> conditions) {
  const std::vector<const Atom*> atoms = atomsOf(conditions);
  std::vector<const Atom*> unknowns;
  std::string names;
  for (const auto& [index, atom] : llvm::enumerate(atoms)) {
    if (atom->isUnknown()) {
      unknowns.push_back(atom);
      names += fmt::format(" a{}", index);
    }
  }
  const auto [entry, isNew] = replies.try_emplace(smtAssertions(conditions));
  if (isNew)
    entry->second = run(entry->first, names);
  Answer answer{entry->second.possibility};
  for (const auto& [atom, value] : llvm::zip(unknowns, entry->second.values))
    answer.example.push_back({atom, value});
  return answer;
}

Solver::Reply Solver::run(const std::string& assertions, const std::string& unknowns) {
  // To Z3, a limit of 0 is none.
  const std::uint64_t limit =
      std::max<std::uint64_t>(budget.perQuestion / (budget.wasted > 0 ? 1 : 100), 1);
  const std::string printed =
      z3->run(fmt::format("{}(set-option :rlimit {})"
                          "(check-sat-using (then simplify solve-eqs simplify bit-blast sat))"
                          "(set-option :rlimit 0)(get-value ({}))",
                          assertions, limit, unknowns));
  if (getenv("PZ"))
    llvm::errs() << "ZZZ " << printed.substr(0, 5) << "\n"
                 << (printed.starts_with("unk") ? assertions : ""); // DEBUG
  // Anything printed before the verdict would be an error.
  if (printed.starts_with("unsat\n"))
    return {Possibility::Impossible, {}};
  if (printed.starts_with("sat\n"))
    return {Possibility::Possible, parseValues(printed)};
  budget.wasted -= std::min(budget.wasted, limit);
  return {Possibility::Unknown, {}};
}

} // namespace bfaot::prove
