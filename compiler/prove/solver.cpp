#include "compiler/prove/solver.h"

#include <fmt/core.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/IntEqClasses.h>
#include <llvm/ADT/STLExtras.h>

#include <array>
#include <random>

namespace bfaot::prove {
namespace {

constexpr int guesses = 48;
/// Trying each value of so few bits is quicker than Z3, and of twice as many if there are products.
constexpr unsigned mostBitsTried = 9;
constexpr std::uint64_t workPerZ3Unit = 8;
constexpr std::uint64_t workPerQuestion = 50'000;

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

/// Values for the unknowns of some conditions.
struct Candidate {
  explicit Candidate(llvm::ArrayRef<Term> conditions)
      : conditions(conditions), width(conditions.front().algebra().width) {
    for (const Atom* atom : atomsOf(conditions))
      if (atom->isUnknown())
        settings.push_back({atom, 0});
  }

  bool satisfies() const {
    const auto valueOf = [&](const Atom& atom) {
      return std::ranges::find(settings, &atom, &Setting::atom)->value;
    };
    return llvm::all_of(conditions, [&](Term each) { return evaluate(each, valueOf) != 0; });
  }

  /// Small values satisfy most conditions that can be satisfied, and make examples that run
  /// quickly.
  bool guess() {
    // A fixed seed, so that a compile always gets the same verdicts.
    std::minstd_rand random;
    std::vector<Value> comparedWith = {~Value{0}};
    for (const Atom* atom : atomsOf(conditions))
      if (atom->symbol == Symbol::IsZero && rootOf(atom->operands[0]))
        comparedWith.push_back(rootOf(atom->operands[0])->value);
    for (int round = 0; round < guesses; ++round) {
      for (Setting& setting : settings) {
        const std::array<Value, 6> choices = {0,
                                              1,
                                              random() % 4,
                                              random() % 16,
                                              random() % 256,
                                              comparedWith[random() % comparedWith.size()]};
        const Value value = choices[random() % (round < guesses / 2 ? 4 : 6)];
        setting.value = setting.atom->isFlag() ? value % 2 : width.wrap(value);
      }
      if (satisfies())
        return true;
    }
    return false;
  }

  unsigned bitsOf(const Setting& setting) const { return setting.atom->isFlag() ? 1 : width.bits; }

  std::size_t bits() const {
    std::size_t sum = 0;
    for (const Setting& setting : settings)
      sum += bitsOf(setting);
    return sum;
  }

  bool tryAll() {
    for (Value all = 0, end = Value{1} << bits(); all < end; ++all) {
      Value rest = all;
      for (Setting& setting : settings) {
        setting.value = rest % (Value{1} << bitsOf(setting));
        rest >>= bitsOf(setting);
      }
      if (satisfies())
        return true;
    }
    return false;
  }

  llvm::ArrayRef<Term> conditions;
  ir::Width width;
  std::vector<Setting> settings;
};

bool dividesByUnknown(const Atom* atom) {
  return (atom->symbol == Symbol::Divide || atom->symbol == Symbol::Remainder) &&
         !atom->operands.back().constant();
}

bool hasProducts(llvm::ArrayRef<Term> conditions) {
  std::vector<Term> terms = conditions;
  for (const Atom* atom : atomsOf(conditions)) {
    if (dividesByUnknown(atom))
      return true;
    llvm::append_range(terms, atom->operands);
  }
  return llvm::any_of(terms, [](Term term) { return term.degree() > 1; });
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
    const Answer& answer = satisfyGroup(group);
    if (answer.possibility == Possibility::Impossible)
      return answer;
    all.possibility = std::max(all.possibility, answer.possibility);
    llvm::append_range(all.example, answer.example);
  }
  return all;
}

const Answer& Solver::satisfyGroup(llvm::ArrayRef<Term> conditions) {
  std::vector<std::size_t> ids;
  for (const Term condition : conditions)
    ids.push_back(condition.id());
  Answer& answer = answers.try_emplace(std::move(ids), Answer{Possibility::Unknown}).first->second;
  if (answer.possibility != Possibility::Unknown || algebra.effort.left() == 0)
    return answer;

  const std::vector<const Atom*> atoms = atomsOf(conditions);
  Candidate candidate(conditions);
  const bool isSmall = candidate.bits() <= mostBitsTried * (hasProducts(conditions) ? 2 : 1) &&
                       (atoms.size() << candidate.bits()) < algebra.effort.left();
  if (candidate.guess() || (isSmall && candidate.tryAll()))
    return answer = {Possibility::Possible, candidate.settings};
  if (isSmall || (llvm::any_of(atoms, dividesByUnknown) &&
                  ask(conditions, Division::Outline).possibility == Possibility::Impossible))
    return answer = {Possibility::Impossible};
  return answer = ask(conditions, Division::Exact);
}

Answer Solver::ask(llvm::ArrayRef<Term> conditions, Division division) {
  const std::vector<const Atom*> atoms = atomsOf(conditions);
  std::vector<const Atom*> unknowns;
  std::string names;
  for (const auto& [index, atom] : llvm::enumerate(atoms)) {
    if (atom->isUnknown()) {
      unknowns.push_back(atom);
      names += fmt::format(" a{}", index);
    }
  }
  auto& [text, reply] = *replies.try_emplace(smtAssertions(conditions, division)).first;
  if (reply.possibility == Possibility::Unknown && algebra.effort.left() / 2 > reply.ration)
    reply = run(text, names);
  Answer answer{reply.possibility};
  for (const auto& [atom, value] : llvm::zip(unknowns, reply.values))
    answer.example.push_back({atom, value});
  return answer;
}

Solver::Reply Solver::run(const std::string& assertions, const std::string& unknowns) {
  // One question leaves room for others. To Z3, a limit of 0 is none.
  const std::uint64_t ration = algebra.effort.left();
  const auto limit = std::clamp<std::uint64_t>(ration / workPerZ3Unit / 3, 1, INT32_MAX);
  const auto [printed, work] =
      z3.run(fmt::format("{}(set-option :rlimit {})"
                         "(check-sat-using (then simplify solve-eqs simplify bit-blast sat))"
                         "(set-option :rlimit 0)(get-value ({}))",
                         assertions, limit, unknowns));
  algebra.effort.charge((std::min(work, limit) * workPerZ3Unit) + workPerQuestion);
  // Anything printed before the verdict would be an error.
  if (printed.starts_with("unsat\n"))
    return {Possibility::Impossible};
  if (printed.starts_with("sat\n"))
    return {Possibility::Possible, parseValues(printed)};
  return {Possibility::Unknown, {}, ration};
}

} // namespace bfaot::prove
