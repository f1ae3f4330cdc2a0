#include "compiler/prove/run.h"

#include <llvm/ADT/STLExtras.h>

namespace bfaot::prove {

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

const Run::Variable* Run::find(Name name) const {
  const auto found = std::ranges::find(variables.rbegin(), variables.rend(), name, &Variable::name);
  return found != variables.rend() ? &*found : nullptr;
}

Term Run::at(Offset position) const {
  if (const auto found = stored.find(position); found != stored.end())
    return found->second;
  for (const Layer& layer : llvm::reverse(layers))
    if (layer.cells.contains(position))
      return translated(layer.value, layer.origin, position);
  return algebra->cell(position);
}

void Run::store(const Layer& layer) {
  std::erase_if(stored, [&](const auto& cell) { return layer.cells.contains(cell.first); });
  layers.push_back(layer);
}

Term Run::valueOf(Term term) const {
  return substitute(term, [&](const Atom& atom) -> std::optional<Term> {
    switch (atom.symbol) {
    case Symbol::Cell:
      return at(pointer + atom.index);
    case Symbol::Local:
      return find(atom.index) != nullptr ? std::optional(find(atom.index)->value) : std::nullopt;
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
  while (ending == Ending::None && step(path))
    hasStepped = true;
}

bool Run::step(const Path& path) {
  if (future == nullptr) {
    ending = Ending::Finished;
    return true;
  }
  if (!futures->spend(algebra->effort.left() == 0 ? SIZE_MAX : 1))
    return false;
  const Step& step = next();
  const bool tests = step.kind == Kind::Check || step.kind == Kind::If || step.kind == Kind::While;
  const std::optional<bool> holds = tests ? path.outcome(valueOf(step.condition())) : true;
  if (!holds)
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
  case Kind::Jump:
    return jump(path);
  default:
    if (!changeNames(step, path))
      return false;
  }
  future = future->next;
  return true;
}

/// Or goes to one. It waits at a name that it has not seen given, and at any other step.
bool Run::changeNames(const Step& step, const Path& path) {
  if (step.kind == Kind::Bind) {
    std::vector<Variable> given;
    for (const auto& [name, value] : llvm::zip(step.details, step.values))
      given.push_back({name, path.simplify(valueOf(value))});
    llvm::append_range(variables, given);
  } else if (step.kind == Kind::Pin) {
    variables.push_back({step.details.front(), algebra->constant(0), pointer + step.cells.front()});
  } else if (step.kind == Kind::Unbind && variables.size() >= step.details.size()) {
    for (std::size_t count = step.details.size(); count > 0; --count, variables.pop_back())
      released.insert_or_assign(variables.back().name, variables.back().value);
  } else if (step.kind == Kind::Rebind && find(step.details.front()) != nullptr) {
    variables[find(step.details.front()) - variables.data()].value = valueOf(step.condition());
  } else if (step.kind == Kind::Goto && find(step.details.front()) != nullptr) {
    pointer = find(step.details.front())->position - step.cells.front();
  } else {
    return false;
  }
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

Run Run::then(CodeRef code, const Future* rest) const {
  Run more = *this;
  more.future = futures->push(code, rest);
  more.ending = Ending::None;
  return more;
}

std::vector<Offset> storedByEither(const Run& a, const Run& b) {
  std::vector<Offset> positions;
  std::ranges::set_union(llvm::to_vector(llvm::make_first_range(a.stored)),
                         llvm::to_vector(llvm::make_first_range(b.stored)),
                         std::back_inserter(positions));
  return positions;
}

bool proveSameTraces(const Path& path, const Run& a, const Run& b) {
  if (!std::ranges::equal(a.trace, b.trace, [](auto x, auto y) { return !x == !y; }))
    return path.proveImpossible();
  std::vector<Term> differences;
  for (const auto& [first, second] : llvm::zip(a.trace, b.trace))
    if (first)
      differences.push_back(*first - *second);
  return path.proveZero(differences);
}

bool proveSameEnd(const Path& path, const Run& a, const Run& b,
                  llvm::function_ref<bool(Offset)> isDead) {
  if (a.ending != b.ending)
    return path.proveImpossible();
  std::vector<Term> differences;
  if (a.ending == Ending::Faulted) {
    const auto isSameCell = [&](Offset x, Offset y) { return a.pointer + x == b.pointer + y; };
    if (a.next().details != b.next().details ||
        !std::ranges::equal(a.next().cells, b.next().cells, isSameCell))
      return path.proveImpossible();
    for (const auto& [x, y] : llvm::drop_begin(llvm::zip_equal(a.next().values, b.next().values)))
      differences.push_back(a.valueOf(x) - b.valueOf(y));
  } else if (a.ending != Ending::Endless) {
    if (a.pointer != b.pointer || !a.variables.empty() || !b.variables.empty())
      return path.proveImpossible();
    if (a.ending == Ending::Jumped)
      differences.push_back(a.valueOf(a.next().condition()) - b.valueOf(b.next().condition()));
    for (const Offset position : storedByEither(a, b))
      if (const Term difference = path.simplify(a.at(position) - b.at(position));
          difference.constant() != 0 &&
          !(a.ending == Ending::Finished && isDead && isDead(position - b.pointer)))
        differences.push_back(difference);
  }
  return path.proveZero(differences) && proveSameTraces(path, a, b);
}

} // namespace bfaot::prove
