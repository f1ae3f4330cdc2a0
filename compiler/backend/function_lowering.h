// From the statements of one piece to the body of an LLVM function.
#pragma once

#include "compiler/backend/debug_info.h"
#include "compiler/backend/expr_lowering.h"
#include "compiler/backend/marker.h"
#include "compiler/backend/partition.h"
#include "compiler/backend/run_watch.h"
#include "ir/scope.h"
#include "ir/sweep.h"

#include <set>

namespace bfaot::backend {

/// What the functions of one module share.
struct ModuleContext {
  llvm::Module& module;
  const ir::Program& program;
  const Partition& partition;
  RuntimeSymbols runtime;
  /// Null without -g or a marker.
  DebugInfo* debugInfo;
  Marker* marker;
  /// -g.
  bool forDebugger;
  /// -O0: every statement loads and stores its cells, as a debugger expects.
  bool literal;
  /// The target has no guard pages and the program no Checks, so loops test the pointer.
  bool checksPointer;
  /// A tape fault ends with a read of a guard page, at which a debugger stops.
  bool trapsAtFaults;
  bool remembersRuns;
  unsigned vectorBytes;
  unsigned cacheWayBytes;
  unsigned scanTripsPerStep;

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
  /// The piece runs `code`. `call` is null unless that is a routine.
  void callPiece(std::size_t callee, llvm::ArrayRef<ir::Stmt> code, const ir::Stmt* call);
  void showPointer();
  void startDialect();

  // Straight-line statements, in function_lowering.cpp.
  void lower(const ir::Assign& assign, ir::Span span);
  void lower(const ir::Move& move, ir::Span span);
  void lower(const ir::Turn& turn, ir::Span span);
  void lower(const ir::Data& data, ir::Span span);
  void lower(const ir::Dump& dump, ir::Span span);
  void lower(const ir::Call& call, ir::Span span);
  void lower(const ir::Routines& /*elsewhere*/, ir::Span /*span*/) {}
  void lower(const ir::Heat& /*hint*/, ir::Span /*span*/) {}

  // In io_lowering.cpp.
  void lower(const ir::Read& read, ir::Span span);
  void lower(const ir::Write& write, ir::Span span);
  void lower(const ir::Print& print, ir::Span span);
  /// Calls a function of the runtime that may stop the program.
  llvm::Value* transfer(llvm::StringRef name, llvm::Type* result,
                        llvm::ArrayRef<llvm::Value*> arguments);

  // In step_lowering.cpp. They do nothing without a step limit.
  void startCounting();
  void copySteps(llvm::Value* from, llvm::Value* to);
  void spend(llvm::Value* steps, ir::Span span);
  /// A step for each whole stride between the two.
  void spendOnWalk(llvm::Value* from, llvm::Value* to, ir::Offset stride, ir::Span span);
  void spendOnRepeat(const ir::Repeat& repeat, ir::Span span);
  void spendOnJumpBack(ir::Span span);
  /// The address of an i64, which becomes a register unless the function is quick.
  llvm::Value* newVariable(const char* name);

  // Names, in function_lowering.cpp too.
  void lower(const ir::Let& let, ir::Span span);
  void lower(const ir::Place& place, ir::Span span);
  void lower(const ir::Goto& go, ir::Span span);

  // Statements that branch, in control_lowering.cpp.
  void lower(const ir::Loop& loop, ir::Span span);
  void lower(const ir::If& branch, ir::Span span);
  void lower(const ir::Check& check, ir::Span span);
  void faultUnlessOnTape(llvm::Value* cell, ir::Position position);
  /// Calls a function of the runtime that answers a fault with the address of a guard page.
  void readAnswerOf(llvm::StringRef reporter, llvm::Value* cell, ir::Position position);
  void lower(const ir::Overflow& overflow, ir::Span span);
  /// Goes on where the condition holds. `otherwise` fills a rare block, and ends it.
  void unless(llvm::Value* holds, const char* role, ir::Span span,
              llvm::function_ref<void()> otherwise);
  /// Ends the block and the program: by this function of the runtime, or by returning the status.
  void stop(int status, llvm::StringRef reporter, llvm::ArrayRef<llvm::Value*> arguments);
  /// An exported function has no other way out than through each of its callers.
  void leaveIfStopped();
  /// The one block that returns this status. With BFAOT_SUCCESS it passes on a callee's.
  llvm::BasicBlock* exitWith(int status);
  void forgetIfQuick();
  llvm::BasicBlock* newBlock(const char* role, ir::Span span);
  void continueIn(llvm::BasicBlock* block);
  /// Continues in the first block of a new loop, whose pointer starts as given.
  llvm::PHINode* loopFrom(llvm::Value* pointer, const char* role, ir::Span span);

  // What a profile records, in profile_lowering.cpp.
  void lower(const ir::Tally& tally, ir::Span span);
  void lower(const ir::TallyScan& scan, ir::Span span);
  /// Makes the tally for a scan between the two cells.
  void tallySteps(const ir::Tally& tally, llvm::Value* from, llvm::Value* to, ir::Offset stride);
  llvm::Value* amountOf(const ir::Tally& tally);
  /// A Check in a profiled program.
  void recordUse(llvm::Value* cell, ir::Span span);

  // Scans, in scan_lowering.cpp.
  struct ScanState;
  void lower(const ir::Scan& scan, ir::Span span);
  llvm::Value* sentinelFor(const ir::Scan& scan);
  void probe(ScanState& state);
  void probeInLoop(ScanState& state, unsigned cellsPerTrip, std::optional<unsigned> trips);

  // Counted walks, in walk_lowering.cpp.
  void lower(const ir::Repeat& repeat, ir::Span span);
  void repeatSingly(const ir::Block& body, llvm::Value* count, ir::Span span);
  /// Whether a walk that reads and stores by this stride is faster one record at a time.
  bool needsPacing(ir::Offset stride) const;
  /// The same address, which the processor cannot use before it has `loaded`.
  llvm::Value* paced(llvm::Value* address, llvm::Value* loaded);
  /// The address `count` strides from the pointer.
  llvm::Value* stridesAhead(llvm::Value* count, ir::Offset stride);

  // In survey_lowering.cpp.
  void lower(const ir::Survey& survey, ir::Span span);
  void lower(const ir::Expect& expect, ir::Span span);
  llvm::Value* countBlank(const ir::Survey& survey, llvm::Value* limit, ir::Span span);
  /// Passes whole groups of blank records, and returns how many records that was.
  llvm::Value* surveyInGroups(const ir::Survey& survey, llvm::Value* limit, ir::Span span);
  llvm::Value* areBlank(llvm::Value* record, const std::set<ir::Offset>& cells);
  llvm::Value* surveySingly(const ir::Survey& survey, llvm::Value* passed, llvm::Value* limit,
                            ir::Span span);

  // Vector code, in sweep_lowering.cpp.
  /// Null where vectors do not pay for records of this size.
  llvm::FixedVectorType* vectorType(ir::Offset stride) const;
  /// Makes so many trips, or else those of a whole block, and then gives `pointer` its next value.
  void sweepBlock(const ir::Sweep& sweep, llvm::PHINode* pointer, llvm::Value* trips);
  /// The cells in a block of whole records and whole vectors; 0 where vectors do not pay.
  ir::Offset cellsPerBlock(ir::Offset stride) const;
  void sweepInVectors(const ir::Sweep& sweep, ir::Offset tested, ir::Span span);
  void repeatInVectors(const ir::Sweep& sweep, llvm::Value* count, ir::Span span);
  /// Null where vectors do not pay.
  llvm::Value* surveyInVectors(const ir::Survey& survey, llvm::Value* limit, ir::Span span);

  // In dispatch_lowering.cpp.
  void lower(const ir::Dispatch& dispatch, ir::Span span);
  void lower(const ir::Jump& jump, ir::Span span);
  void jumpTo(std::size_t arm, ir::Span span);
  /// Brings the tape up to date, and returns the values for the phis of an arm.
  llvm::SmallVector<llvm::Value*> leaveArm();

  ExprLowering expressions() { return {builder, tape, context.runtime, locals}; }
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
  std::optional<RunWatch> runs;
  ir::Scope<llvm::Value*> locals;
  ir::Scope<llvm::Value*> places;
  /// The innermost dispatch.
  struct Table {
    /// The cells that stay in registers from arm to arm.
    std::vector<ir::Offset> held;
    /// Each arm, and then the end. Its phis are the pointer and the held cells.
    std::vector<llvm::BasicBlock*> starts;
    /// The one being lowered.
    std::size_t arm = 0;
    /// With a step limit: holds one more than the arm of the last jump back.
    llvm::Value* armsPassed = nullptr;
  } table;
  /// Where the steps that are left are kept between functions, and within this one.
  llvm::Value* stepsShared = nullptr;
  llvm::Value* stepsLeft = nullptr;
  /// Of the innermost statement that is being lowered.
  std::uint32_t mark = 0;
  /// Within a survey that reads cells.
  bool surveyed = false;
  std::vector<llvm::AllocaInst*> variables;
  llvm::SmallDenseMap<int, llvm::BasicBlock*> exitBlocks;
  /// Where a debugger finds the pointer; null unless it can.
  llvm::Value* pointerSlot = nullptr;
};

} // namespace bfaot::backend
