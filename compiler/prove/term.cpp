#include "compiler/prove/term.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/Hashing.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/SetVector.h>
#include <llvm/Support/ErrorHandling.h>

#include <algorithm>

namespace bfaot::prove {
namespace {

constexpr std::size_t largestProduct = 1024;
/// Repeated squaring doubles the degree, and with it the cost of each monomial.
constexpr std::size_t highestDegree = 16;

bool isEarlier(const Atom* a, const Atom* b) {
  return a->id < b->id;
}

/// Modulo a power of two, only 0 and 1 are their own squares.
bool isZeroOrOne(Term term) {
  return llvm::all_of(term.monomials(),
                      [](const Monomial& each) {
                        return llvm::all_of(each.atoms, std::mem_fn(&Atom::isFlag));
                      }) &&
         term * term == term;
}

Value compute(Symbol symbol, Value a, Value b, llvm::ArrayRef<Value> table) {
  switch (symbol) {
  case Symbol::IsZero:
    return a == 0 ? 1 : 0;
  case Symbol::Less:
    return a < b ? 1 : 0;
  case Symbol::Divide:
    return b == 0 ? 0 : a / b;
  case Symbol::Remainder:
    return b == 0 ? a : a % b;
  case Symbol::Lookup:
    return table[std::min<Value>(a, table.size() - 1)];
  default:
    return a * b;
  }
}

Term apply(const Atom& atom, llvm::ArrayRef<Term> operands) {
  switch (atom.symbol) {
  case Symbol::IsZero:
    return isZero(operands[0]);
  case Symbol::Less:
    return less(operands[0], operands[1]);
  case Symbol::Divide:
    return divide(operands[0], operands[1]);
  case Symbol::Remainder:
    return remainder(operands[0], operands[1]);
  case Symbol::Lookup:
    return lookup(operands[0], atom.table);
  case Symbol::Product:
    return operands[0] * operands[1];
  default:
    llvm_unreachable("an unknown has no operands");
  }
}

struct Substitution {
  explicit Substitution(llvm::function_ref<std::optional<Term>(const Atom&)> replacement)
      : replacement(replacement) {}

  Term of(Term term) {
    term.algebra().effort.charge(term.monomials().size());
    const auto stays = [&](const Monomial& monomial) {
      return llvm::none_of(monomial.atoms, [&](const Atom* atom) { return of(*atom).has_value(); });
    };
    if (llvm::all_of(term.monomials(), stays))
      return term;
    Algebra& algebra = term.algebra();
    std::vector<Monomial> result;
    for (const Monomial& monomial : term.monomials()) {
      Monomial kept{{}, monomial.factor};
      llvm::SmallVector<Term, 4> replaced;
      for (const Atom* atom : monomial.atoms) {
        if (const std::optional<Term> value = of(*atom))
          replaced.push_back(*value);
        else
          kept.atoms.push_back(atom);
      }
      if (replaced.empty()) {
        result.push_back(std::move(kept));
        continue;
      }
      Term product =
          kept.atoms.empty() ? algebra.constant(kept.factor) : algebra.sum({std::move(kept)});
      for (const Term factor : replaced)
        product = product * factor;
      if (term.monomials().size() == 1)
        return product;
      llvm::append_range(result, product.monomials());
    }
    return algebra.sum(std::move(result));
  }

  /// Nothing if the atom stays as it is.
  std::optional<Term> of(const Atom& atom) {
    if (const auto found = done.find(&atom); found != done.end())
      return found->second;
    std::optional<Term> result = replacement(atom);
    if (!result) {
      llvm::SmallVector<Term, 2> operands;
      for (const Term operand : atom.operands)
        operands.push_back(of(operand));
      if (!llvm::equal(operands, atom.operands))
        result = apply(atom, operands);
    }
    return done[&atom] = result;
  }

  llvm::function_ref<std::optional<Term>(const Atom&)> replacement;
  llvm::SmallDenseMap<const Atom*, std::optional<Term>, 8> done;
};

struct Evaluation {
  Value of(Term term) const {
    term.algebra().effort.charge(1 + (term.monomials().size() / 4));
    Value sum = 0;
    for (const Monomial& monomial : term.monomials()) {
      Value product = monomial.factor;
      for (const Atom* atom : monomial.atoms) {
        if (std::exchange(atom->evaluation, number) != number)
          atom->value = of(*atom);
        product *= atom->value;
      }
      sum += product;
    }
    return term.algebra().width.wrap(sum);
  }

  Value of(const Atom& atom) const {
    if (atom.isUnknown())
      return valueOfUnknown(atom);
    return compute(atom.symbol, of(atom.operands.front()), of(atom.operands.back()), atom.table);
  }

  std::uint64_t number;
  llvm::function_ref<Value(const Atom&)> valueOfUnknown;
};

void collectAtoms(Term term, llvm::SetVector<const Atom*, std::vector<const Atom*>>& found) {
  for (const Monomial& monomial : term.monomials())
    for (const Atom* atom : monomial.atoms)
      if (!found.contains(atom)) {
        for (const Term operand : atom->operands)
          collectAtoms(operand, found);
        found.insert(atom);
      }
}

} // namespace

std::optional<Value> Term::constant() const {
  if (monomials().empty())
    return 0;
  return monomials().back().atoms.empty() ? std::optional(monomials().back().factor) : std::nullopt;
}

std::size_t Term::degree() const {
  std::ptrdiff_t most = 0;
  for (const Monomial& monomial : monomials())
    most = std::max(most, std::ranges::count(monomial.atoms, false, &Atom::isFlag));
  return most;
}

Term Algebra::constant(Value value) {
  if (const auto found = constants.find(value); found != constants.end())
    return found->second;
  return constants.emplace(value, sum({{{}, value}})).first->second;
}

Term Algebra::isInside(Offset index) {
  return unknown(Symbol::NotLeft, index) * unknown(Symbol::NotRight, index);
}

Term Algebra::sum(std::vector<Monomial> monomials) {
  // The atoms of a long monomial are on the heap.
  for (const Monomial& each : monomials)
    effort.charge(each.atoms.size() > 2 ? 3 * each.atoms.size() : 2);
  llvm::sort(monomials, [](const Monomial& a, const Monomial& b) {
    return std::ranges::lexicographical_compare(a.atoms, b.atoms, isEarlier);
  });
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    if (i + 1 < monomials.size() && monomials[i].atoms == monomials[i + 1].atoms)
      monomials[i + 1].factor += std::exchange(monomials[i].factor, 0);
    monomials[i].factor = width.wrap(monomials[i].factor);
  }
  std::erase_if(monomials, [](const Monomial& each) { return each.factor == 0; });

  std::size_t hash = 0;
  for (const Monomial& each : monomials)
    hash = llvm::hash_combine(hash, each.factor, llvm::ArrayRef(each.atoms));
  for (auto [entry, end] = polynomials.equal_range(hash); entry != end; ++entry)
    if (entry->second.monomials == monomials)
      return Term(&entry->second);
  return Term(
      &polynomials.emplace(hash, Polynomial{this, polynomials.size(), std::move(monomials)})
           ->second);
}

Term Algebra::atom(Symbol symbol, Offset index, llvm::ArrayRef<Term> operands,
                   llvm::ArrayRef<Value> table) {
  if (!operands.empty() && operands.front().constant() && operands.back().constant())
    return constant(
        compute(symbol, *operands.front().constant(), *operands.back().constant(), table));
  std::size_t hash = llvm::hash_combine(symbol, index, table);
  for (const Term operand : operands)
    hash = llvm::hash_combine(hash, operand.id());
  for (auto [entry, end] = atoms.equal_range(hash); entry != end; ++entry)
    if (const Atom& known = entry->second; known.symbol == symbol && known.index == index &&
                                           operands.equals(known.operands) &&
                                           table.equals(known.table))
      return of(known);
  const Atom& made =
      atoms.emplace(hash, Atom{symbol, index, operands, table, atoms.size()})->second;
  return termsOfAtoms.emplace_back(sum({{{&made}, 1}}));
}

Term operator+(Term a, Term b) {
  std::vector<Monomial> both = a.monomials();
  llvm::append_range(both, b.monomials());
  return a.algebra().sum(std::move(both));
}

Term operator-(Term a, Term b) {
  return a == b ? a.algebra().constant(0) : a + (b * ~Value{0});
}

Term operator*(Term a, Term b) {
  if (const std::optional<Value> factor = a.constant())
    return b * *factor;
  if (const std::optional<Value> factor = b.constant())
    return a * *factor;
  if (a.monomials().size() * b.monomials().size() > largestProduct ||
      a.degree() + b.degree() > highestDegree || a.algebra().effort.left() == 0)
    return a.algebra().atom(Symbol::Product, 0, {a, b});
  std::vector<Monomial> products;
  for (const Monomial& x : a.monomials()) {
    for (const Monomial& y : b.monomials()) {
      Monomial product{{}, x.factor * y.factor};
      auto& atoms = product.atoms;
      std::ranges::merge(x.atoms, y.atoms, std::back_inserter(atoms), isEarlier);
      // A flag is its own square.
      atoms.erase(
          llvm::unique(atoms, [](const Atom* p, const Atom* q) { return p == q && p->isFlag(); }),
          atoms.end());
      products.push_back(std::move(product));
    }
  }
  return a.algebra().sum(std::move(products));
}

Term operator-(Term a, Value b) {
  return a + a.algebra().constant(-b);
}

Term operator*(Term a, Value b) {
  if (b == 1)
    return a;
  if (const std::optional<Value> value = a.constant(); value || b == 0)
    return a.algebra().constant(value.value_or(0) * b);
  std::vector<Monomial> scaled = a.monomials();
  for (Monomial& monomial : scaled)
    monomial.factor *= b;
  return a.algebra().sum(std::move(scaled));
}

Term isZero(Term a) {
  Algebra& algebra = a.algebra();
  if (const std::optional<Value> value = a.constant())
    return algebra.constant(*value == 0 ? 1 : 0);
  if (isZeroOrOne(a))
    return algebra.constant(1) - a;
  // An odd factor makes no difference. It stays where dividing it out would make others large.
  const Value last = a.monomials().back().factor;
  if (const std::optional<Setting> root = rootOf(a))
    a = algebra.of(*root->atom) - root->value;
  else if (algebra.width.toSigned(last) < 0)
    a = a * ~Value{0};
  return algebra.atom(Symbol::IsZero, 0, a);
}

Term isNonZero(Term a) {
  return a.algebra().constant(1) - isZero(a);
}

Term less(Term a, Term b) {
  Algebra& algebra = a.algebra();
  if (a == b || b.constant() == 0 || a.constant() == algebra.width.max())
    return algebra.constant(0);
  if (a.constant() == 0 || a == b - 1)
    return isNonZero(b);
  return b.constant() == 1 ? isZero(a) : algebra.atom(Symbol::Less, 0, {a, b});
}

Term divide(Term a, Term b) {
  Algebra& algebra = a.algebra();
  if (a.constant() == 0 || b.constant() == 0)
    return algebra.constant(0);
  return b.constant() == 1 ? a : algebra.atom(Symbol::Divide, 0, {a, b});
}

Term remainder(Term a, Term b) {
  if (b.constant() == 0 || divide(a, b).constant() || b.constant() == 1)
    return a - (b * divide(a, b));
  return a.algebra().atom(Symbol::Remainder, 0, {a, b});
}

Term lookup(Term index, llvm::ArrayRef<Value> table) {
  return index.algebra().atom(Symbol::Lookup, 0, index, table);
}

Term select(Term condition, Term ifNonZero, Term ifZero) {
  if (ifNonZero == condition)
    return condition + (isZero(condition) * ifZero);
  return ifNonZero + (isZero(condition) * (ifZero - ifNonZero));
}

Term substitute(Term term, llvm::function_ref<std::optional<Term>(const Atom&)> replacement) {
  return term.constant() ? term : Substitution(replacement).of(term);
}

Term substitute(Term term, const Atom& atom, Value value) {
  return substitute(term, [&](const Atom& each) {
    return &each == &atom ? std::optional(term.algebra().constant(value)) : std::nullopt;
  });
}

Term translated(Term term, Offset from, Offset to) {
  return substitute(term, [&](const Atom& atom) -> std::optional<Term> {
    if (!atom.hasPosition() || !areNear(atom.index, from))
      return std::nullopt;
    return term.algebra().atom(atom.symbol, atom.index - from + to, {}, atom.table);
  });
}

Value evaluate(Term term, llvm::function_ref<Value(const Atom&)> valueOfUnknown) {
  return Evaluation{++term.algebra().evaluations, valueOfUnknown}.of(term);
}

std::vector<const Atom*> atomsOf(llvm::ArrayRef<Term> terms) {
  llvm::SetVector<const Atom*, std::vector<const Atom*>> found;
  for (const Term term : terms)
    collectAtoms(term, found);
  return found.takeVector();
}

bool mentions(llvm::ArrayRef<Term> terms, llvm::function_ref<bool(const Atom&)> isMeant) {
  return llvm::any_of(atomsOf(terms), [&](const Atom* atom) { return isMeant(*atom); });
}

bool usesName(Term term, Offset name) {
  return mentions(
      term, [&](const Atom& atom) { return atom.symbol == Symbol::Local && atom.index == name; });
}

std::optional<Setting> rootOf(Term term) {
  llvm::ArrayRef<Monomial> rest = term.monomials();
  Value added = 0;
  if (!rest.empty() && rest.front().atoms.empty()) {
    added = rest.front().factor;
    rest = rest.drop_front();
  }
  if (rest.size() != 1 || rest.front().atoms.size() != 1 || rest.front().factor % 2 == 0)
    return std::nullopt;
  const ir::Width width = term.algebra().width;
  const Value root = width.wrap(-added * width.inverse(rest.front().factor));
  // The passes use the same inverse, so it is not taken on trust.
  if (width.wrap((root * rest.front().factor) + added) != 0)
    return std::nullopt;
  return Setting{rest.front().atoms.front(), root};
}

std::vector<Setting> forcedFlags(Term term, bool nonZero) {
  llvm::SmallSetVector<const Atom*, 8> flags;
  for (const Monomial& monomial : term.monomials())
    for (const Atom* atom : monomial.atoms)
      if (atom->isFlag())
        flags.insert(atom);
  std::vector<Setting> forced;
  for (const Atom* flag : flags)
    for (const Value value : {0, 1})
      if (const std::optional<Value> result = substitute(term, *flag, value).constant();
          result && (*result != 0) != nonZero)
        forced.push_back({flag, 1 - value});
  return forced;
}

} // namespace bfaot::prove
