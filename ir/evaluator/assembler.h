// Collects the instructions of one body, and spells expressions and assignments with them.
#pragma once

#include "ir/evaluator/instruction.h"

#include <memory_resource>

namespace bfaot::ir::evaluator {

class Assembler {
public:
  explicit Assembler(Width width) : width(width) {}

  /// Lives as long as the assembler.
  template <class Object> Object* make(const Object& object) {
    return new (allocate<Object>(1)) Object(object);
  }
  Body* makeBodies(std::size_t count);

  void emit(Code code, const Instruction& instruction = {});
  std::size_t size() const { return codes.size(); }
  /// Hands over what was emitted, ready to run.
  Instruction* finish();

  /// An offset of the IR as seen from the real pointer. If that is out of reach, the run stops
  /// here.
  std::int32_t near(Offset offset);
  /// The same for a distance to move.
  std::int32_t distance(Offset cells);
  /// No cell that is named so far is further from the real pointer.
  Offset farthestOffset() const { return farthest; }

  /// Into the value register.
  void compute(const Expr& expr);
  Value* computeIntoSlot(const Expr& expr);
  void assign(llvm::ArrayRef<Store> stores);
  void set(Offset offset, Value value);
  void addCell(Offset offset, Offset from, Value factor);

  Value* slotOf(Value name, bool isPlace) const;

  /// As in Body.
  Offset shift = 0;
  const Named* names = nullptr;

private:
  Value* slotHolding(const Expr& expr) const;
  bool isAtHand(const Expr& expr) const { return expr.op() == Op::Cell || slotHolding(expr); }
  void computeSum(const Expr& sum);
  void computeProduct(const Expr& product);
  void computeSelect(const Expr& select);
  void computeBinary(Code code, const Expr& left, const Expr& right);
  void wrap();
  Value* keep();

  void keepRepeatedParts(llvm::ArrayRef<Store> stores);
  void forEachCellNeeded(const Expr& expr, llvm::function_ref<void(Offset)> visit) const;
  void storeInOrder(llvm::ArrayRef<Store> stores);
  void store(Offset offset, const Expr& value);
  void storeSum(Offset offset, const Expr& sum);
  void add(Offset offset, Value amount);

  Width width;
  template <class Object> Object* allocate(std::size_t count) {
    return std::pmr::polymorphic_allocator<Object>(&memory).allocate(count);
  }

  /// Not LLVM's: under AddressSanitizer, its code here and its code in lld would get mixed.
  std::pmr::monotonic_buffer_resource memory;
  std::vector<Code> codes;
  std::vector<Instruction> instructions;
  /// The parts of the current assignment that are computed already.
  llvm::SmallVector<std::pair<const Expr*, Value*>> kept;
  Offset farthest = 0;
};

} // namespace bfaot::ir::evaluator
