#include "compiler/prove/smt.h"

#include <fmt/core.h>
#include <llvm/ADT/DenseMap.h>

namespace bfaot::prove {
namespace {

/// Flags are Booleans, so that multiplying by one costs no multiplier.
class Writer {
public:
  Writer(ir::Width width, Division division) : width(width), division(division) {}

  std::string define(const Atom& atom) {
    const std::size_t number = numbers.size();
    numbers[&atom] = number;
    const std::string sort = atom.isFlag() ? "Bool" : fmt::format("(_ BitVec {})", width.bits);
    if (atom.isUnknown())
      return fmt::format("(declare-const a{} {})\n", number, sort);
    if (atom.symbol == Symbol::Divide && division == Division::Outline &&
        !atom.operands[1].constant())
      return fmt::format(
          "(declare-const a{0} {1})(assert (= (= a{0} {2}) (or (= {4} {2}) (bvult {3} {4}))))\n",
          number, sort, text(0), text(atom.operands[0]), text(atom.operands[1]));
    return fmt::format("(define-fun a{} () {} {})\n", number, sort, meaningOf(atom));
  }

  std::string isZero(Term term) const { return fmt::format("(= {} {})", text(term), text(0)); }

private:
  std::string text(Value value) const { return fmt::format("(_ bv{} {})", value, width.bits); }

  std::string text(Term term) const {
    std::string sum = "(bvadd " + text(0) + " " + text(0);
    for (const Monomial& monomial : term.monomials()) {
      std::string flags;
      std::string product = text(monomial.factor);
      for (const Atom* atom : monomial.atoms) {
        if (atom->isFlag())
          flags += fmt::format(" a{}", numbers.at(atom));
        else
          product = fmt::format("(bvmul {} a{})", product, numbers.at(atom));
      }
      sum += flags.empty() ? " " + product
                           : fmt::format(" (ite (and true{}) {} {})", flags, product, text(0));
    }
    return sum + ")";
  }

  std::string meaningOf(const Atom& atom) const {
    if (atom.symbol == Symbol::IsZero)
      return isZero(atom.operands.front());
    const std::string a = text(atom.operands.front());
    const std::string b = text(atom.operands.back());
    switch (atom.symbol) {
    case Symbol::Less:
      return fmt::format("(bvult {} {})", a, b);
    case Symbol::Divide:
      return fmt::format("(ite (= {1} {2}) {2} (bvudiv {0} {1}))", a, b, text(0));
    case Symbol::Remainder:
      return fmt::format("(ite (= {1} {2}) {0} (bvurem {0} {1}))", a, b, text(0));
    case Symbol::Lookup:
      return fmt::format("(let ((i {})) {})", a, entry(atom.table));
    default:
      return fmt::format("(bvmul {} {})", a, b);
    }
  }

  std::string entry(llvm::ArrayRef<Value> table) const {
    const Value last = std::min<Value>(table.size() - 1, width.max());
    std::string tests;
    for (Value index = 0; index < last; ++index)
      tests += fmt::format("(ite (= i {}) {} ", text(index), text(table[index]));
    return tests + text(table[last]) + std::string(last, ')');
  }

  ir::Width width;
  Division division;
  llvm::DenseMap<const Atom*, std::size_t> numbers;
};

} // namespace

std::string smtAssertions(llvm::ArrayRef<Term> conditions, Division division) {
  Writer writer(conditions.front().algebra().width, division);
  std::string text;
  for (const Atom* atom : atomsOf(conditions))
    text += writer.define(*atom);
  for (const Term condition : conditions)
    text += fmt::format("(assert (not {}))\n", writer.isZero(condition));
  return text;
}

} // namespace bfaot::prove
