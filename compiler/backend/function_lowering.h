// From the statements of one piece to the body of an LLVM function.
#pragma once

#include "compiler/backend/debug_info.h"
#include "compiler/backend/expr_lowering.h"
#include "compiler/backend/partition.h"
#include "ir/sweep.h"

namespace bfaot::backend {

/// What the functions of one module share.
struct ModuleContext {
  llvm::Module& module;
  const ir::Program& program;
  const Partition& partition;
  RuntimeSymbols runtime;
  /// Null without -g.
  DebugInfo* debugInfo;
  /// -O0: every statement loads and stores its cells, as a debugger expects.
  bool literal;
  /// The target has no guard pages and the program no Checks, so loops test the pointer.
  bool checksPointer;
  bool hasVectors;

  /// Declares the function on first use.
  llvm::Function* functionOf(std::size_t piece) const;
};

class FunctionLowering {
public:
  FunctionLowering(ModuleContext& context, std::size_t piece);

  void run();

private:
  void lowerBlock(llvm::ArrayRef<ir::Stmt> block);
  void lowerStmt(const ir::Stmt& stmt);
  void callPiece(std::size_t callee);
  void showPointer();

  // Straight-line statements, in function_lowering.cpp.
  void lower(const ir::Assign& assign, ir::Span span);
  void lower(const ir::Move& move, ir::Span span);
  void lower(const ir::Read& read, ir::Span span);
  void lower(const ir::Write& write, ir::Span span);
  void lower(const ir::Print& print, ir::Span span);
  void lower(const ir::Data& data, ir::Span span);
  void lower(const ir::Dump& dump, ir::Span span);
  void lower(const ir::Tally& tally, ir::Span span);

  // Statements that branch, in control_lowering.cpp.
  void lower(const ir::Loop& loop, ir::Span span);
  void lower(const ir::If& branch, ir::Span span);
  void lower(const ir::Detour& detour, ir::Span span);
  void lower(const ir::Check& check, ir::Span span);
  void faultUnlessOnTape(llvm::Value* cell, ir::Position position);
  void forgetIfQuick();
  llvm::BasicBlock* newBlock(const char* role, ir::Span span);
  void continueIn(llvm::BasicBlock* block);

  // Scans, in scan_lowering.cpp.
  struct ScanState;
  void lower(const ir::Scan& scan, ir::Span span);
  void probe(ScanState& state);
  void probeInLoop(ScanState& state, unsigned cellsPerTrip, std::optional<unsigned> trips);

  // In sweep_lowering.cpp.
  void sweepInVectors(const ir::IndependentSweep& sweep, ir::Offset tested, ir::Span span);

  ExprLowering expressions() { return {builder, tape, context.runtime}; }
  llvm::ConstantInt* number(ir::Value value) { return llvm::ConstantInt::get(cellType, value); }
  void setPosition(ir::Position position);

  ModuleContext& context;
  std::size_t piece;
  bool quick;
  llvm::Function* function;
  llvm::IRBuilder<> builder;
  llvm::IntegerType* cellType;
  Namer namer;
  TapeCache tape;
  /// Where a debugger finds the pointer; null unless it can.
  llvm::Value* pointerSlot = nullptr;
};

} // namespace bfaot::backend
