// runtime/bfaot_runtime.h as one LLVM module sees it.
#pragma once

#include "ir/program.h"

#include <llvm/IR/IRBuilder.h>

namespace bfaot::backend {

class RuntimeSymbols {
public:
  RuntimeSymbols(llvm::Module& module, const ir::Program& program, bool isExported);

  /// Defines `bfaot_program` and what it points to. One module of a program does this.
  void defineProgram(std::uint64_t reach, llvm::StringRef profileOutput);

  /// Calls bfaot_NAME, or in an exported function bfaot_call_NAME.
  llvm::CallInst* call(llvm::IRBuilder<>& builder, llvm::StringRef name, llvm::Type* result,
                       llvm::ArrayRef<llvm::Value*> arguments);
  /// The address of a byte that a failed Expect sets. Null where calls must share no state.
  llvm::Value* distrust(llvm::IRBuilder<>& builder);
  /// These two give addresses. Only an exported function has a status.
  llvm::Value* stepsLeft(llvm::IRBuilder<>& builder);
  llvm::Value* status(llvm::IRBuilder<>& builder);
  /// Adds to the shifts of the calls that are under way, which wrap.
  void shiftCopy(llvm::IRBuilder<>& builder, std::uint32_t sites, std::uint32_t loops);

  /// Runs the vector scan that the runtime chose, and returns the cell at which it stops.
  llvm::Value* callScan(llvm::IRBuilder<>& builder, const ir::Scan& scan, llvm::Value* cell,
                        bool remembersRuns);
  /// The lowest or the highest cell of the runs that the runtime remembers.
  llvm::Value* endOfRuns(llvm::IRBuilder<>& builder, bool highest);
  llvm::Value* isOnTape(llvm::IRBuilder<>& builder, llvm::Value* cell);
  /// As an i64, how many of the cells `stride` apart, from this one on, are on the tape.
  llvm::Value* stridesOnTape(llvm::IRBuilder<>& builder, llvm::Value* cell, ir::Offset stride);
  /// The same two for Op::Inside, which with a profile means the part of the tape that is used.
  llvm::Value* isInside(llvm::IRBuilder<>& builder, llvm::Value* cell);
  llvm::Value* stridesInside(llvm::IRBuilder<>& builder, llvm::Value* cell, ir::Offset stride);
  /// Whether all the `count` cells from this one are inside. Null if one test cannot tell.
  llvm::Value* areInside(llvm::IRBuilder<>& builder, llvm::Value* cell, std::uint64_t count);
  void addToCounter(llvm::IRBuilder<>& builder, const ir::Tally& tally, llvm::Value* amount);
  void widenTapeUsed(llvm::IRBuilder<>& builder, llvm::Value* cell);

  llvm::Constant* constantData(llvm::Constant* contents, const llvm::Twine& name);
  llvm::Constant* bytes(llvm::StringRef text, const llvm::Twine& name);
  llvm::Constant* size(std::uint64_t count) const;

  /// Each function of the program then has a `bfaot_call` as its second argument.
  const bool isExported;

private:
  /// The bytes from the start of some stretch of the tape to a cell, and in that stretch.
  struct Placement {
    llvm::Value* distance;
    llvm::Value* size;
  };

  Placement placeOnTape(llvm::IRBuilder<>& builder, llvm::Value* cell);
  Placement placeInside(llvm::IRBuilder<>& builder, llvm::Value* cell);
  llvm::Value* stridesFrom(llvm::IRBuilder<>& builder, Placement placement, ir::Offset stride);
  llvm::Function* declare(llvm::StringRef name, llvm::Type* result,
                          llvm::ArrayRef<llvm::Type*> parameters);
  llvm::GlobalVariable* global(llvm::StringRef name, llvm::Type* type);
  llvm::Value* loadFixedField(llvm::IRBuilder<>& builder, llvm::StructType* type,
                              llvm::Value* record, unsigned field, const llvm::Twine& name);
  llvm::GlobalVariable* profile();
  llvm::GlobalVariable* loopCounts();
  /// Holds where the counts start, as the running copy numbers its loops. Null without routines.
  llvm::GlobalVariable* countsOfCopy();
  llvm::Constant* defineProfile(llvm::StringRef output);
  void defineProfileOutput(llvm::StringRef path);
  void defineDialect();
  void defineConstant(llvm::StringRef name, llvm::ArrayRef<llvm::Constant*> fields);
  llvm::Value* fieldOfCall(llvm::IRBuilder<>& builder, unsigned field);

  llvm::Module& module;
  const ir::Program& program;
  llvm::Type* voidType;
  llvm::PointerType* pointerType;
  llvm::IntegerType* i32;
  llvm::IntegerType* i64;
  llvm::IntegerType* sizeType;
};

} // namespace bfaot::backend
