#include "ir/evaluator/assembler.h"

#include "ir/evaluator/tape.h"
#include "ir/substitute.h"

#include <llvm/ADT/STLExtras.h>

#include <span>

// The compiler overlooks the defaults in the unions of an instruction.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

namespace bfaot::ir::evaluator {
namespace {

/// Each is held against every other.
constexpr std::size_t mostPartsCompared = 32;

} // namespace

Body* Assembler::makeBodies(std::size_t count) {
  Body* bodies = allocate<Body>(count);
  std::uninitialized_default_construct_n(bodies, count);
  return bodies;
}

void Assembler::emit(Code code, const Instruction& instruction) {
  codes.push_back(code);
  instructions.push_back(instruction);
}

Instruction* Assembler::finish() {
  codes.push_back(Code::Stop);
  for (std::size_t index = 0; index < instructions.size(); ++index)
    instructions[index].run = handlerFor(width, codes[index], codes[index + 1]);
  auto* code = allocate<Instruction>(instructions.size());
  std::ranges::uninitialized_copy(instructions, std::span(code, instructions.size()));
  codes.clear();
  instructions.clear();
  return code;
}

std::int32_t Assembler::near(Offset offset) {
  offset += shift;
  if (std::abs(offset) > Tape::reach(width)) {
    emit(Code::Stop);
    return 0;
  }
  farthest = std::max(farthest, std::abs(offset));
  return static_cast<std::int32_t>(offset);
}

std::int32_t Assembler::distance(Offset cells) {
  if (std::abs(cells) <= INT32_MAX)
    return static_cast<std::int32_t>(cells);
  emit(Code::Stop);
  return 0;
}

Value* Assembler::slotOf(Value name, bool isPlace) const {
  const Named* named = names;
  while (named->name != name || named->isPlace != isPlace)
    named = named->earlier;
  return named->slot;
}

Value* Assembler::slotHolding(const Expr& expr) const {
  if (expr.op() == Op::Local)
    return slotOf(expr.number(), false);
  for (const auto& [part, slot] : kept)
    if (part->hash() == expr.hash() && *part == expr)
      return slot;
  return nullptr;
}

Value* Assembler::keep() {
  Value* slot = make<Value>(0);
  emit(Code::Keep, {.slot = slot});
  return slot;
}

Value* Assembler::computeIntoSlot(const Expr& expr) {
  if (expr.isConstant())
    return make(expr.number());
  if (Value* slot = slotHolding(expr))
    return slot;
  compute(expr);
  return keep();
}

void Assembler::wrap() {
  if (!width.fillsItsBytes())
    emit(Code::Mask, {.k = width.max()});
}

void Assembler::compute(const Expr& expr) {
  if (Value* slot = slotHolding(expr))
    return emit(Code::LoadSlot, {.slot = slot});
  switch (expr.op()) {
  case Op::Constant:
    return emit(Code::Constant, {.k = expr.number()});
  case Op::Cell:
    return emit(Code::Load, {.b = near(expr.offset()), .k = 1});
  case Op::Inside:
    return emit(Code::Inside, {.a = distance(expr.offset() + shift)});
  case Op::Local:
    return;
  case Op::Sum:
    return computeSum(expr);
  case Op::Product:
    return computeProduct(expr);
  case Op::IsZero:
    if (expr.operand(0).op() == Op::Cell)
      return emit(Code::IsZeroCell, {.b = near(expr.operand(0).offset())});
    compute(expr.operand(0));
    return emit(Code::IsZero);
  case Op::Less:
    return computeBinary(Code::Less, expr.operand(0), expr.operand(1));
  case Op::Min:
    return computeBinary(Code::Min, expr.operand(1), expr.operand(0));
  case Op::Divide:
    return computeBinary(Code::Divide, expr.operand(0), expr.operand(1));
  case Op::Remainder:
    return computeBinary(Code::Remainder, expr.operand(0), expr.operand(1));
  case Op::Select:
    return computeSelect(expr);
  case Op::Lookup:
    compute(expr.operand(0));
    return emit(Code::Lookup, {.k = expr.numbers().size() - 1, .table = expr.numbers().data()});
  }
}

void Assembler::computeBinary(Code code, const Expr& left, const Expr& right) {
  Value* slot = right.op() == Op::Cell ? nullptr : computeIntoSlot(right);
  compute(left);
  emit(code, {.b = slot != nullptr ? 0 : near(right.offset()), .slot = slot});
}

/// The terms that need the register come first.
void Assembler::computeSum(const Expr& sum) {
  bool hasStarted = false;
  for (const bool atHand : {false, true}) {
    for (const auto& [term, factor] : llvm::zip(sum.operands(), sum.numbers())) {
      if (isAtHand(term) != atHand)
        continue;
      if (term.op() == Op::Cell) {
        emit(hasStarted ? Code::PlusCell : Code::Load,
             {.b = near(term.offset()), .k = factor, .addend = sum.number()});
      } else if (hasStarted && atHand) {
        emit(Code::PlusSlot, {.k = factor, .slot = slotHolding(term)});
      } else {
        Value* earlier = hasStarted ? keep() : nullptr;
        const Value addend = hasStarted ? 0 : sum.number();
        compute(term);
        if (factor != 1 || addend != 0)
          emit(Code::Scale, {.k = factor, .addend = addend});
        if (hasStarted)
          emit(Code::PlusSlot, {.k = 1, .slot = earlier});
      }
      hasStarted = true;
    }
  }
  wrap();
}

void Assembler::computeProduct(const Expr& product) {
  compute(product.operand(0));
  for (const Expr& factor : product.operands().drop_front()) {
    if (Value* slot = slotHolding(factor)) {
      emit(Code::Times, {.slot = slot});
    } else if (factor.op() == Op::Cell) {
      emit(Code::Times, {.b = near(factor.offset())});
    } else if (factor.op() == Op::IsZero && factor.operand(0).op() == Op::Cell) {
      emit(Code::TimesIsZero, {.b = near(factor.operand(0).offset())});
    } else {
      Value* earlier = keep();
      compute(factor);
      emit(Code::Times, {.slot = earlier});
    }
  }
  wrap();
}

void Assembler::computeSelect(const Expr& select) {
  compute(select.operand(0));
  const std::size_t test = size();
  emit(Code::SkipIfZero);
  compute(select.operand(1));
  const std::size_t skip = size();
  emit(Code::Skip);
  compute(select.operand(2));
  instructions[test].b = static_cast<std::int32_t>(skip - test);
  instructions[skip].b = static_cast<std::int32_t>(size() - skip - 1);
}

void Assembler::assign(llvm::ArrayRef<Store> stores) {
  if (stores.size() == 1 && stores.front().value.size() <= 2)
    return store(stores.front().offset, stores.front().value);
  keepRepeatedParts(stores);
  storeInOrder(stores);
  kept.clear();
}

void Assembler::keepRepeatedParts(llvm::ArrayRef<Store> stores) {
  llvm::SmallVector<const Expr*, mostPartsCompared> seen;
  for (const Store& each : stores) {
    forEachNode(each.value, [&](const Expr& part) {
      if (part.operands().empty() || part.op() == Op::Sum || slotHolding(part) != nullptr)
        return;
      if (llvm::any_of(seen, [&](const Expr* other) {
            return other->hash() == part.hash() && *other == part;
          }))
        kept.emplace_back(&part, computeIntoSlot(part));
      else if (seen.size() < mostPartsCompared)
        seen.push_back(&part);
    });
  }
}

void Assembler::forEachCellNeeded(const Expr& expr, llvm::function_ref<void(Offset)> visit) const {
  if (expr.op() == Op::Cell)
    visit(expr.offset());
  else if (slotHolding(expr) == nullptr)
    for (const Expr& operand : expr.operands())
      forEachCellNeeded(operand, visit);
}

/// A cell is stored once no other store needs its old value. Where stores need each other's cells,
/// one value waits in a slot.
void Assembler::storeInOrder(llvm::ArrayRef<Store> stores) {
  struct State {
    std::size_t readers = 0;
    Value* slot = nullptr;
    bool isDone = false;
  };
  llvm::SmallVector<State, 16> states(stores.size());
  const auto forEachNeeded = [&](std::size_t reader, auto visit) {
    forEachCellNeeded(stores[reader].value, [&](Offset offset) {
      const auto* found = std::ranges::lower_bound(stores, offset, {}, &Store::offset);
      if (found != stores.end() && found->offset == offset && found != &stores[reader])
        visit(static_cast<std::size_t>(found - stores.begin()));
    });
  };
  for (std::size_t index = 0; index < stores.size(); ++index)
    forEachNeeded(index, [&](std::size_t needed) { ++states[needed].readers; });

  llvm::SmallVector<std::size_t, 16> ready;
  for (std::size_t index = stores.size(); index-- > 0;)
    if (states[index].readers == 0)
      ready.push_back(index);
  const auto release = [&](std::size_t reader) {
    forEachNeeded(reader, [&](std::size_t needed) {
      if (--states[needed].readers == 0)
        ready.push_back(needed);
    });
  };
  for (std::size_t waiting = 0; waiting < stores.size() || !ready.empty();) {
    if (!ready.empty()) {
      const std::size_t index = ready.pop_back_val();
      if (states[index].slot != nullptr) {
        emit(Code::LoadSlot, {.slot = states[index].slot});
        emit(Code::Store, {.a = near(stores[index].offset)});
      } else {
        store(stores[index].offset, stores[index].value);
        release(index);
      }
      states[index].isDone = true;
    } else if (const std::size_t index = waiting++; !states[index].isDone) {
      states[index].slot = computeIntoSlot(stores[index].value);
      release(index);
    }
  }
}

void Assembler::store(Offset offset, const Expr& value) {
  if (value.isConstant())
    return set(offset, value.number());
  if (value.op() == Op::Cell)
    return emit(Code::Copy, {.a = near(offset), .b = near(value.offset()), .k = 1});
  if (value.op() == Op::Sum && width.fillsItsBytes() &&
      llvm::all_of(value.operands(), [&](const Expr& term) { return isAtHand(term); }))
    return storeSum(offset, value);
  compute(value);
  emit(Code::Store, {.a = near(offset)});
}

/// Adds the terms up in the cell, starting with its own.
void Assembler::storeSum(Offset offset, const Expr& sum) {
  const llvm::ArrayRef<Expr> terms = sum.operands();
  const Expr* first = llvm::find_if(terms, [&](const Expr& term) { return term.isCell(offset); });
  if (first == terms.end())
    first = llvm::find_if(terms, [](const Expr& term) { return term.op() == Op::Cell; });
  if (first == terms.end())
    set(offset, sum.number());
  else if (const Value factor = sum.numbers()[first - terms.begin()];
           factor != 1 || !first->isCell(offset))
    emit(Code::Copy,
         {.a = near(offset), .b = near(first->offset()), .k = factor, .addend = sum.number()});
  else if (sum.number() != 0)
    add(offset, sum.number());

  for (const auto& [term, factor] : llvm::zip(terms, sum.numbers())) {
    if (term.op() != Op::Cell)
      emit(Code::AddSlot, {.a = near(offset), .k = factor, .slot = slotHolding(term)});
    else if (&term != first)
      addCell(offset, term.offset(), factor);
  }
}

void Assembler::set(Offset offset, Value value) {
  emit(Code::Set, {.a = near(offset), .k = value});
}

void Assembler::add(Offset offset, Value amount) {
  const std::int32_t cell = near(offset);
  if (!codes.empty() && (codes.back() == Code::Set || codes.back() == Code::Add) &&
      instructions.back().a == cell)
    instructions.back().k += amount;
  else
    emit(Code::Add, {.a = cell, .k = amount});
}

void Assembler::addCell(Offset offset, Offset from, Value factor) {
  emit(Code::AddCell, {.a = near(offset), .b = near(from), .k = factor});
}

} // namespace bfaot::ir::evaluator
