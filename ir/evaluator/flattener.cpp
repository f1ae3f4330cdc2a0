#include "ir/evaluator/flattener.h"

#include "ir/walk.h"

#include <llvm/Support/SaveAndRestore.h>

// The compiler overlooks the defaults in the unions of an instruction.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

namespace bfaot::ir::evaluator {
namespace {

/// Moves are put off while they add up to no more, which leaves most of the reach to the offsets.
constexpr Offset largestShift = 1 << 16;

/// As the stepper counts them, but for the trips of scans and surveys.
std::int64_t stepsOf(const Stmt& stmt) {
  std::int64_t steps = 1;
  forEachExpr(stmt, [&](const Expr& expr) { steps += expr.size(); });
  if (const auto* print = stmt.as<Print>())
    steps += std::ssize(print->bytes);
  else if (const auto* data = stmt.as<Data>())
    steps += std::ssize(data->values);
  return steps;
}

/// The store of a statement that only adds a constant to a cell.
const Store* asAddition(const Stmt& stmt) {
  const auto* assign = stmt.as<Assign>();
  if (assign == nullptr || assign->stores.size() != 1)
    return nullptr;
  const Store& store = assign->stores.front();
  return store.value.op() == Op::Sum && store.value.operands().size() == 1 &&
                 store.value.operand(0).isCell(store.offset) && store.value.numbers()[0] == 1
             ? &store
             : nullptr;
}

} // namespace

Flattener::Flattener(const Program& program, Options options)
    : program(program), options(std::move(options)), code(program.machine.width),
      root(code.makeBodies(1)), routines(code.makeBodies(program.routines().size())) {
  root->nest.block = &program.body;
  root->surroundings.isPlain = true;
  for (const auto& [index, routine] : llvm::enumerate(program.routines()))
    routines[index].nest.block = &routine;
}

Instruction* Flattener::start() {
  code.emit(Code::Call, {.body = root});
  code.emit(Code::Finish);
  return code.finish();
}

Entries Flattener::entries() const {
  Entries result;
  for (const auto& [block, body] : flattened)
    result[block] = body->entries;
  return result;
}

void Flattener::flatten(Body& body) {
  current = &body;
  cost = 1;
  isPlain = body.surroundings.isPlain;
  code.shift = body.shift;
  code.names = body.surroundings.names;
  // The start of a trip is as good as the start of its loop.
  if (body.nest.owner != nullptr && body.nest.owner->is<Loop>())
    mark({body.nest.outer, body.nest.owner}, 0);
  flattenBlock(*body.nest.block);
  moveToShift(body.shift);
  const std::size_t end = code.size();
  close(body);

  body.code = code.finish();
  // The program's body runs once. Its points pay for it, if it has any.
  body.cost = &body == root ? 0 : cost;
  if (body.nest.owner != nullptr && (body.nest.owner->is<Loop>() || body.nest.owner->is<Repeat>()))
    body.code[end].target = body.code;
  for (const auto& [inner, index] : exits)
    inner->exit = body.code + index;
  exits.clear();
}

void Flattener::close(Body& body) {
  const Stmt* owner = body.nest.owner;
  if (owner == nullptr)
    return code.emit(Code::Return, {.body = &body});
  if (const auto* loop = owner->as<Loop>())
    code.emit(Code::IfCell,
              {.a = static_cast<std::int32_t>(loop->offset + body.shift), .body = &body});
  else if (owner->is<Repeat>())
    code.emit(Code::CountDown, {.body = &body});
  else if (owner->is<Dispatch>() && body.nest.block != &owner->as<Dispatch>()->arms.back())
    return code.emit(Code::Enter, {.body = &body + 1});
  code.emit(Code::Leave, {.target = body.exit});
}

void Flattener::flattenBlock(const Block& block) {
  flattened.emplace_back(&block, current);
  for (const Stmt& stmt : block) {
    const bool stops = options.stopsAt && options.stopsAt(stmt);
    const std::int64_t steps = stepsOf(stmt);
    cost += steps;
    if (stops || &block == &program.body)
      mark({&current->nest, &stmt}, steps);
    if (stops)
      return code.emit(Code::Stop);
    visitKind([&](const auto& node) { emit(node, stmt); }, stmt.node);
  }
}

void Flattener::flattenInPlace(const Block& block) {
  const llvm::SaveAndRestore plain(isPlain, false);
  flattenBlock(block);
}

void Flattener::mark(Point point, std::int64_t steps) {
  if (!isPlain || !options.marks || !options.marks(point))
    return;
  code.emit(Code::Point, {.a = static_cast<std::int32_t>(code.shift),
                          .b = static_cast<std::int32_t>(points.size()),
                          .k = static_cast<Value>(steps)});
  points.push_back(point);
}

void Flattener::moveToShift(Offset shift) {
  if (code.shift != shift)
    code.emit(Code::Move, {.a = code.distance(code.shift - shift)});
  code.shift = shift;
}

Body* Flattener::open(const Stmt& owner, llvm::ArrayRef<Block> blocks) {
  Body* bodies = code.makeBodies(blocks.size());
  const Surroundings surroundings{code.names,
                                  owner.is<Dispatch>() ? bodies : current->surroundings.arms,
                                  isPlain && (owner.is<Loop>() || owner.is<If>())};
  for (const auto& [index, block] : llvm::enumerate(blocks)) {
    bodies[index].shift = code.shift;
    bodies[index].nest = {&block, &owner, &current->nest};
    bodies[index].surroundings = surroundings;
  }
  return bodies;
}

void Flattener::exitHere(Body* bodies, std::size_t count) {
  for (std::size_t index = 0; index < count; ++index)
    exits.emplace_back(bodies + index, code.size());
}

void Flattener::leaveToEvaluator(const Stmt& stmt) {
  code.emit(Code::Statement, {.a = static_cast<std::int32_t>(code.shift), .stmt = &stmt});
}

void Flattener::name(Name name, bool isPlace, Value* slot) {
  code.names = code.make(Named{name, isPlace, slot, code.names});
}

void Flattener::emit(const Assign& assign, const Stmt& /*stmt*/) {
  code.assign(assign.stores);
}

void Flattener::emit(const Move& move, const Stmt& /*stmt*/) {
  code.shift += move.distance;
  if (std::abs(code.shift) > largestShift)
    moveToShift(0);
}

void Flattener::emit(const Write& write, const Stmt& stmt) {
  code.compute(write.value);
  leaveToEvaluator(stmt);
}

bool Flattener::solve(const Loop& loop) {
  const Width width = program.machine.width;
  llvm::SmallVector<std::pair<Offset, Value>> additions;
  Offset moved = 0;
  Value step = 0;
  for (const Stmt& stmt : loop.body) {
    const Store* store = asAddition(stmt);
    if (const auto* move = stmt.as<Move>())
      moved += move->distance;
    else if (const auto* check = stmt.as<Check>(); check != nullptr && !program.machine.cellCount())
      code.near(moved + check->offset);
    else if (store == nullptr)
      return false;
    else if (moved + store->offset == loop.offset)
      step += store->value.number();
    else
      additions.emplace_back(moved + store->offset, store->value.number());
  }
  if (moved != 0 && additions.empty() && width.wrap(step) == 0) {
    code.emit(Code::Scan, {.a = code.near(loop.offset), .b = code.distance(moved)});
    return true;
  }
  if (moved != 0 || step % 2 == 0 || !(additions.empty() || width.fillsItsBytes()))
    return false;
  for (const auto& [offset, amount] : additions)
    code.addCell(offset, loop.offset, amount * width.inverse(-step));
  code.set(loop.offset, 0);
  return true;
}

void Flattener::emit(const Loop& loop, const Stmt& stmt) {
  if (options.solvesLoops && solve(loop))
    return;
  Body* body = open(stmt, loop.body);
  code.emit(Code::IfCell, {.a = code.near(loop.offset), .body = body});
  exitHere(body);
}

void Flattener::emit(const If& branch, const Stmt& stmt) {
  Body* then = open(stmt, branch.then);
  if (branch.condition.op() == Op::Cell) {
    code.emit(Code::IfCell, {.a = code.near(branch.condition.offset()), .body = then});
  } else {
    code.compute(branch.condition);
    code.emit(Code::IfValue, {.body = then});
  }
  if (!branch.otherwise.empty()) {
    Body* otherwise = open(stmt, branch.otherwise);
    code.emit(Code::Enter, {.body = otherwise});
    exitHere(otherwise);
  }
  exitHere(then);
}

void Flattener::emit(const Scan& scan, const Stmt& stmt) {
  const Instruction instruction{.a = code.near(scan.offset),
                                .b = code.distance(scan.stride),
                                .k = scan.target,
                                .addend = scan.mark};
  if ((scan.bounded && program.machine.cellCount()) ||
      (scan.mark != 0 && !program.machine.width.fillsItsBytes()))
    leaveToEvaluator(stmt);
  else
    code.emit(Code::Scan, instruction);
}

void Flattener::emit(const Repeat& repeat, const Stmt& stmt) {
  code.compute(repeat.count);
  if (isIndexedJump(repeat))
    return code.emit(Code::Stride, {.a = code.distance(repeat.body.front().as<Move>()->distance)});
  Body* body = open(stmt, repeat.body);
  code.emit(Code::Keep, {.slot = &body->tripsLeft});
  code.emit(Code::IfValue, {.body = body});
  exitHere(body);
}

void Flattener::emit(const Let& let, const Stmt& /*stmt*/) {
  llvm::SmallVector<Value*> slots;
  for (const Binding& binding : let.bindings)
    slots.push_back(code.computeIntoSlot(binding.value));
  const llvm::SaveAndRestore outer(code.names);
  for (const auto& [binding, slot] : llvm::zip(let.bindings, slots))
    name(binding.name, false, slot);
  flattenInPlace(let.body);
}

void Flattener::emit(const Survey& survey, const Stmt& stmt) {
  if (!survey.cells.empty()) {
    code.near(survey.cells.front() - code.shift);
    code.near(survey.cells.back() - code.shift);
  }
  code.compute(survey.limit);
  code.emit(Code::Survey, {.a = static_cast<std::int32_t>(code.shift), .stmt = &stmt});
  Value* count = code.make<Value>(0);
  code.emit(Code::Keep, {.slot = count});
  const llvm::SaveAndRestore outer(code.names);
  name(survey.name, false, count);
  flattenInPlace(survey.body);
}

void Flattener::emit(const Expect& expect, const Stmt& /*stmt*/) {
  code.compute(expect.condition);
  code.emit(Code::Expect);
}

void Flattener::emit(const Place& place, const Stmt& /*stmt*/) {
  Value* cell = code.make<Value>(0);
  code.emit(Code::Place, {.a = code.distance(place.offset + code.shift), .slot = cell});
  const llvm::SaveAndRestore outer(code.names);
  name(place.name, true, cell);
  flattenInPlace(place.body);
}

void Flattener::emit(const Goto& go, const Stmt& /*stmt*/) {
  code.shift = current->shift;
  code.emit(Code::Goto,
            {.a = code.distance(go.offset + code.shift), .slot = code.slotOf(go.place, true)});
}

void Flattener::emit(const Dispatch& dispatch, const Stmt& stmt) {
  Body* arms = open(stmt, dispatch.arms);
  code.emit(Code::Enter, {.body = arms});
  exitHere(arms, dispatch.arms.size());
}

void Flattener::emit(const Jump& jump, const Stmt& /*stmt*/) {
  Body* arms = current->surroundings.arms;
  const std::size_t count = arms->nest.owner->as<Dispatch>()->arms.size();
  if (!jump.arm.isConstant())
    code.compute(jump.arm);
  moveToShift(arms->shift);
  if (!jump.arm.isConstant())
    code.emit(Code::Jump, {.b = static_cast<std::int32_t>(count), .body = arms});
  else if (jump.arm.number() < count)
    code.emit(Code::Enter, {.body = arms + jump.arm.number()});
  else
    code.emit(Code::Leave, {.target = arms->exit});
}

void Flattener::emit(const Call& call, const Stmt& /*stmt*/) {
  moveToShift(0);
  code.emit(Code::Call, {.body = routines + call.routine});
}

/// Whatever the evaluator can reach is on the default tape.
void Flattener::emit(const Check& check, const Stmt& /*stmt*/) {
  const std::int32_t cell = code.near(check.offset);
  if (program.machine.cellCount())
    code.emit(Code::Check, {.a = cell});
}

} // namespace bfaot::ir::evaluator
