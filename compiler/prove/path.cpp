#include "compiler/prove/path.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {

Term Path::simplify(Term term) const {
  const auto withFlags = [&](Term from) {
    return substitute(from, [&](const Atom& atom) {
      const auto found = flags.find(&atom);
      return found != flags.end() ? std::optional(term.algebra().constant(found->second))
                                  : std::nullopt;
    });
  };
  // Known cells may turn a flag into another that is known.
  return withFlags(start.simplify(withFlags(term)));
}

std::optional<bool> Path::outcome(Term term) const {
  const Term zero = simplify(isZero(simplify(term)));
  if (const std::optional<Value> value = start.about(zero).constant())
    return *value == 0;
  for (const Term holds : open)
    if (holds == zero || holds == isZero(zero))
      return holds != zero;
  return std::nullopt;
}

void Path::assume(Term term, bool nonZero) {
  term = simplify(term);
  assumptions.push_back(nonZero ? isNonZero(term) : isZero(term));
  open.push_back(assumptions.back());
  start.assume(term, nonZero);
  drawConclusions();
}

void Path::drawConclusions() {
  for (bool changed = true; changed && start.isReachable();) {
    changed = false;
    for (Term& holds : open) {
      start.assume(holds, true);
      noteFlags(holds, true);
      const Term simpler = simplify(holds);
      changed = changed || simpler != holds;
      holds = simpler;
      if (holds.constant() == 0)
        start = start.unreachable();
    }
    std::erase_if(open, [](Term holds) { return holds.constant().has_value(); });
  }
}

void Path::noteFlags(Term term, bool nonZero) {
  for (const Setting& flag : forcedFlags(term, nonZero)) {
    flags[flag.atom] = flag.value;
    if (flag.atom->symbol == Symbol::IsZero)
      noteFlags(flag.atom->operands.front(), flag.value == 0);
  }
}

bool Path::proveZero(llvm::ArrayRef<Term> terms) const {
  return llvm::all_of(terms, [&](Term term) {
    return llvm::all_of(coefficients(withQuotientsRelated(simplify(term))),
                        [&](Term part) { return refute(part); });
  });
}

/// Where `b` goes into `a` at all, it goes into `a - b` once less. Z3 cannot show that for wide
/// cells.
Term Path::withQuotientsRelated(Term term) const {
  std::vector<const Atom*> quotients = atomsOf(term);
  std::erase_if(quotients, [](const Atom* atom) { return atom->symbol != Symbol::Divide; });
  if (quotients.size() < 2)
    return term;
  return substitute(term, [&](const Atom& smaller) -> std::optional<Term> {
    for (const Atom* larger : quotients) {
      const Term a = larger->operands[0];
      const Term b = larger->operands[1];
      if (smaller.symbol == Symbol::Divide && smaller.operands == std::vector{a - b, b} &&
          refute(isZero(b) + less(a, b)))
        return term.algebra().of(*larger) - 1;
    }
    return std::nullopt;
  });
}

/// `a * x + b` is zero if `a` and `b` are. Where nothing else speaks of `x`, that is the only way,
/// and it spares the solver a multiplication.
std::vector<Term> Path::coefficients(Term term) const {
  if (term.constant() == 0)
    return {};
  std::vector<Term> elsewhere = assumptions;
  llvm::DenseSet<const Atom*> bound;
  for (const Monomial& monomial : term.monomials()) {
    for (const Atom* atom : monomial.atoms) {
      llvm::append_range(elsewhere, atom->operands);
      if (atom->symbol != Symbol::Cell || start.at(atom->index) != Fact() ||
          llvm::count(monomial.atoms, atom) > 1)
        bound.insert(atom);
    }
  }
  for (const Atom* atom : atomsOf(elsewhere))
    bound.insert(atom);

  std::map<std::vector<Offset>, std::vector<Monomial>> byFreeCells;
  for (const Monomial& monomial : term.monomials()) {
    std::vector<Offset> free;
    Monomial rest{{}, monomial.factor};
    for (const Atom* atom : monomial.atoms) {
      if (bound.contains(atom))
        rest.atoms.push_back(atom);
      else
        free.push_back(atom->index);
    }
    byFreeCells[free].push_back(std::move(rest));
  }
  std::vector<Term> parts;
  parts.reserve(byFreeCells.size());
  for (auto& [free, monomials] : byFreeCells)
    parts.push_back(term.algebra().sum(std::move(monomials)));
  return parts;
}

/// Proves that the claims cannot all be other than zero here.
bool Path::refute(llvm::ArrayRef<Term> claims) const {
  if (!start.isReachable())
    return true;
  std::vector<Term> conditions = claims;
  for (const Term assumption : assumptions)
    conditions.push_back(start.simplify(assumption));
  for (const Atom* atom : atomsOf(conditions)) {
    const Fact fact = atom->symbol == Symbol::Cell ? start.at(atom->index) : Fact();
    const Term cell = solver->algebra.of(*atom);
    if (fact.kind == Fact::Kind::NonZero)
      conditions.push_back(cell);
    else if (fact.kind == Fact::Kind::OneOf)
      conditions.push_back(
          select(cell - fact.low, isZero(cell - fact.high), isZero(cell - fact.low)));
  }

  const Answer answer = solver->satisfy(conditions);
  if (answer.possibility != Possibility::Possible)
    return answer.possibility == Possibility::Impossible;
  Cells& tape = solver->suspect = {};
  for (const Atom* atom : atomsOf(assumptions))
    if (const Fact fact = start.at(atom->index); atom->symbol == Symbol::Cell && fact != Fact())
      tape[atom->index] = fact.example();
  for (const auto& [atom, value] : answer.example)
    if (atom->symbol == Symbol::Cell)
      tape[atom->index] = value;
  return false;
}

} // namespace bfaot::prove
