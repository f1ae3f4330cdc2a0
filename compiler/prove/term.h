// Values as the checker sees them: polynomials modulo 2^bits over unknowns and a few operators.
//
// Nothing here comes from ir/expr.h, whose algebra is part of what is being checked. Equal
// polynomials are one object, so most questions are settled before they reach the solver.
#pragma once

#include "compiler/prove/effort.h"
#include "compiler/prove/lane.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/ADT/SmallVector.h>

#include <optional>
#include <unordered_map>
#include <vector>

namespace bfaot::prove {

class Algebra;
struct Atom;

/// Positions this close lie a fixed distance apart. Those in and beyond a gap of cases.h do not.
inline bool areNear(Offset a, Offset b) {
  return std::abs(a - b) < Offset{1} << 52;
}

struct Monomial {
  /// By ascending id; none for the constant.
  llvm::SmallVector<const Atom*, 2> atoms;
  Value factor;

  bool operator==(const Monomial&) const = default;
};

struct Polynomial {
  Algebra* algebra;
  std::size_t id;
  std::vector<Monomial> monomials;
};

class Term {
public:
  explicit Term(const Polynomial* polynomial) : polynomial(polynomial) {}

  Algebra& algebra() const { return *polynomial->algebra; }
  std::size_t id() const { return polynomial->id; }
  llvm::ArrayRef<Monomial> monomials() const { return polynomial->monomials; }
  std::optional<Value> constant() const;
  /// The most atoms in one monomial, not counting flags.
  std::size_t degree() const;
  bool operator==(const Term&) const = default;

private:
  const Polynomial* polynomial;
};

enum class Symbol : std::uint8_t {
  Cell,      ///< The cell at `index`.
  OtherCell, ///< The same on another tape, which `table` numbers.
  Local,     ///< The value named `index`.
  Count,     ///< A number of records, as cases.h uses them.
  Input,     ///< What read number `index` gets.
  AtEnd,     ///< 1 if that read finds the end of the input.
  NotLeft,   ///< 1 unless the cell at `index` is left of the tape.
  NotRight,  ///< 1 unless it is right of the tape.
  IsZero,
  Less,
  Divide,
  Remainder,
  Lookup,
  Product, ///< Of two polynomials that are too large to multiply out.
};

struct Atom {
  Symbol symbol;
  Offset index;
  std::vector<Term> operands;
  std::vector<Value> table;
  std::size_t id;
  /// What it came to in the evaluation with this number.
  mutable std::uint64_t evaluation = 0;
  mutable Value value = 0;

  bool isUnknown() const { return operands.empty(); }
  /// Whether `index` is a place on the tape.
  bool hasPosition() const {
    return symbol <= Symbol::OtherCell || symbol == Symbol::NotLeft || symbol == Symbol::NotRight;
  }
  /// Whether it is always 0 or 1.
  bool isFlag() const { return symbol >= Symbol::AtEnd && symbol <= Symbol::Less; }
};

/// Owns the terms of one cell width.
class Algebra {
public:
  explicit Algebra(ir::Width width, WorkBudget budget = {}) : width(width), effort(budget) {}
  Algebra(const Algebra&) = delete;

  Term constant(Value value);
  Term unknown(Symbol symbol, Offset index) { return atom(symbol, index, {}); }
  Term cell(Offset index) { return unknown(Symbol::Cell, index); }
  Term isInside(Offset index);
  Term of(const Atom& atom) const { return termsOfAtoms[atom.id]; }
  /// In any order, and with any repeats.
  Term sum(std::vector<Monomial> monomials);
  /// It only folds constants. The functions below simplify further.
  Term atom(Symbol symbol, Offset index, llvm::ArrayRef<Term> operands,
            llvm::ArrayRef<Value> table = {});

  const ir::Width width;
  Effort effort;
  std::uint64_t evaluations = 0;

private:
  std::unordered_multimap<std::size_t, Polynomial> polynomials;
  std::unordered_multimap<std::size_t, Atom> atoms;
  std::vector<Term> termsOfAtoms;
  std::unordered_map<Value, Term> constants;
};

Term operator+(Term a, Term b);
Term operator-(Term a, Term b);
Term operator*(Term a, Term b);
Term operator-(Term a, Value b);
Term operator*(Term a, Value b);
Term isZero(Term a);
Term isNonZero(Term a);
Term less(Term a, Term b);
/// As in the IR, `a / 0` is 0 and `a % 0` is `a`.
Term divide(Term a, Term b);
Term remainder(Term a, Term b);
Term lookup(Term index, llvm::ArrayRef<Value> table);
Term select(Term condition, Term ifNonZero, Term ifZero);

/// Offers each atom, from the outside in. What replaces one is not looked at again.
Term substitute(Term term, llvm::function_ref<std::optional<Term>(const Atom&)> replacement);
Term substitute(Term term, const Atom& atom, Value value);
/// What the term says of the cells around `from`, for those around `to`.
Term translated(Term term, Offset from, Offset to);
Value evaluate(Term term, llvm::function_ref<Value(const Atom&)> valueOfUnknown);
/// The atoms at any depth, each once and after those inside it.
std::vector<const Atom*> atomsOf(llvm::ArrayRef<Term> terms);
bool mentions(llvm::ArrayRef<Term> terms, llvm::function_ref<bool(const Atom&)> isMeant);
bool usesName(Term term, Offset name);

struct Setting {
  const Atom* atom;
  Value value;
};

/// If the term is an odd multiple of one atom plus a constant, the only setting that makes it zero.
std::optional<Setting> rootOf(Term term);
/// Flags that can have only one value if the term is, or is not, zero.
std::vector<Setting> forcedFlags(Term term, bool nonZero);

} // namespace bfaot::prove
