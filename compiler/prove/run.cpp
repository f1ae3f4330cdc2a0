#include "compiler/prove/run.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {
namespace {

/// A fork or a trip copies a path and may ask the solver.
constexpr std::size_t costOfChoice = 50;

} // namespace

const Future* Futures::push(CodeRef code, const Future* next) {
  for (const Step* step : llvm::reverse(code))
    next = push(step, 0, next);
  return next;
}

const Future* Futures::push(const Step* step, std::size_t arm, const Future* next) {
  const auto [entry, isNew] = lists.try_emplace({step, arm, next});
  if (isNew) {
    const std::size_t shape =
        shapes.try_emplace({step->shape, arm, next != nullptr ? next->shape : 0}, shapes.size() + 1)
            .first->second;
    entry->second = {step, arm, next, shape, step->size - arm + (next != nullptr ? next->size : 0)};
  }
  return &entry->second;
}

Term Run::at(Offset position) const {
  const auto found = stored.find(position);
  return found != stored.end() ? found->second : algebra->cell(position);
}

Term Run::valueOf(Term term) const {
  return substitute(term, [&](const Atom& atom) -> std::optional<Term> {
    switch (atom.symbol) {
    case Symbol::Cell:
      return at(pointer + atom.index);
    case Symbol::Local:
      return locals.contains(atom.index) ? std::optional(locals.at(atom.index)) : std::nullopt;
    case Symbol::NotLeft:
    case Symbol::NotRight:
      return algebra->unknown(atom.symbol, pointer + atom.index);
    case Symbol::Input:
    case Symbol::AtEnd:
      return algebra->unknown(atom.symbol, std::ssize(trace));
    default:
      return std::nullopt;
    }
  });
}

void Run::advance(const Path& path) {
  while (ending == Ending::None) {
    if (algebra->effort.left() == 0)
      futures->spend(SIZE_MAX);
    if (future == nullptr)
      ending = Ending::Finished;
    else if (futures->spend() && step(path))
      hasStepped = true;
    else
      return;
  }
}

/// Returns false, having changed nothing, if it has to wait.
bool Run::step(const Path& path) {
  const Step& step = next();
  const bool tests = step.kind == Kind::Check || step.kind == Kind::If || step.kind == Kind::While;
  const std::optional<bool> holds = tests ? path.outcome(valueOf(step.condition())) : true;
  if (!holds || step.isOpaque())
    return false;
  switch (step.kind) {
  case Kind::Assign:
  case Kind::Read: {
    llvm::SmallVector<Term> results;
    for (const Term value : step.values)
      results.push_back(path.simplify(valueOf(value)));
    for (const auto& [offset, result] : llvm::zip(step.cells, results))
      stored.insert_or_assign(pointer + offset, result);
    if (step.kind == Kind::Read)
      trace.emplace_back();
    break;
  }
  case Kind::Move:
    pointer += step.details.front();
    break;
  case Kind::Write:
    for (const Term value : step.values)
      trace.emplace_back(valueOf(value));
    break;
  case Kind::Check:
    if (*holds)
      break;
    ending = Ending::Faulted;
    return true;
  case Kind::If:
    future = futures->push(step.blocks[*holds ? 0 : 1], future->next);
    return true;
  case Kind::While:
    if (!*holds)
      break;
    if (step.blocks[0].empty())
      ending = Ending::Endless;
    return step.blocks[0].empty();
  case Kind::Dispatch:
    enterArm(*future, future->arm);
    return true;
  default:
    return jump(path);
  }
  future = future->next;
  return true;
}

const Future* Run::dispatchAround() const {
  const Future* around = future;
  while (around != nullptr && around->arm == 0)
    around = around->next;
  return around;
}

void Run::enterArm(const Future& dispatch, Value arm) {
  const std::vector<Code>& arms = dispatch.step->blocks;
  future = arm < arms.size()
               ? futures->push(arms[arm], futures->push(dispatch.step, arm + 1, dispatch.next))
               : dispatch.next;
}

bool Run::jump(const Path& path) {
  const Future* dispatch = dispatchAround();
  if (dispatch == nullptr) {
    ending = Ending::Jumped;
    return true;
  }
  const Term target = path.simplify(valueOf(next().condition()));
  Value arm = target.constant().value_or(0);
  for (; !target.constant() && arm < dispatch->step->blocks.size(); ++arm) {
    const std::optional<bool> misses =
        arm > algebra->width.max() ? true : path.outcome(target - arm);
    if (!misses)
      return false;
    if (!*misses)
      break;
  }
  enterArm(*dispatch, arm);
  return true;
}

std::optional<Term> Run::question(const Path& path) const {
  if (isAt(Kind::Check) || isAt(Kind::If) || isAt(Kind::While)) {
    const Term condition = valueOf(next().condition());
    return path.outcome(condition) ? std::nullopt : std::optional(condition);
  }
  if (!isAt(Kind::Jump) || dispatchAround() == nullptr)
    return std::nullopt;
  // With its flags settled, the target is often a cell plus a constant, which each arm then fixes.
  const Term target = path.simplify(valueOf(next().condition()));
  for (const Atom* atom : atomsOf(target))
    if (atom->isFlag() && !path.outcome(algebra->of(*atom)))
      return algebra->of(*atom);
  for (Value arm = 0; arm < dispatchAround()->step->blocks.size(); ++arm)
    if (!path.outcome(target - arm))
      return target - arm;
  return std::nullopt;
}

void Run::beginTrip() {
  future = futures->push(next().blocks[0], future);
  hasStepped = true;
}

Run Run::then(CodeRef code) const {
  Run more = *this;
  more.future = futures->push(code, nullptr);
  more.ending = Ending::None;
  return more;
}

void Run::bind(const Step& let) {
  const Run outside = *this;
  for (const auto& [binding, value] : llvm::zip(let.source->as<ir::Let>()->bindings, let.values))
    locals.insert_or_assign(binding.name, outside.valueOf(value));
}

std::vector<Offset> storedByEither(const Run& a, const Run& b) {
  std::vector<Offset> positions;
  std::ranges::set_union(llvm::to_vector(llvm::make_first_range(a.stored)),
                         llvm::to_vector(llvm::make_first_range(b.stored)),
                         std::back_inserter(positions));
  return positions;
}

std::vector<Term> differences(const Run& a, const Run& b) {
  std::vector<Term> terms;
  for (const Offset position : storedByEither(a, b))
    terms.push_back(a.at(position) - b.at(position));
  return terms;
}

Term sameTapes(const Run& a, const Run& b) {
  Term same = a.at(0).algebra().constant(1);
  for (const Term difference : differences(a, b))
    same = same * isZero(difference);
  return same;
}

Proof forEachEnd(Path path, Run run, Futures& futures,
                 llvm::function_ref<Proof(const Path&, const Run&)> claim) {
  for (run.advance(path); run.ending == Ending::None; run.advance(path)) {
    if (!futures.spend(costOfChoice))
      return failure();
    if (const std::optional<Term> question = run.question(path)) {
      Path other = path;
      other.assume(*question, false);
      if (!other.proveImpossible())
        if (Proof proof = forEachEnd(std::move(other), run, futures, claim); !proof)
          return proof;
      path.assume(*question, true);
      if (path.proveImpossible())
        return {};
    } else if (run.isAt(Kind::While)) {
      run.beginTrip();
    } else {
      return failure();
    }
  }
  return claim(path, run);
}

} // namespace bfaot::prove
