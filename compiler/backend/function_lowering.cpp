// The frame of a function, and the statements that do not branch.
#include "compiler/backend/function_lowering.h"

#include <llvm/IR/Dominators.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/SaveAndRestore.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

namespace bfaot::backend {

llvm::Function* ModuleContext::functionOf(std::size_t piece) const {
  const bool isRoot = piece == Partition::root;
  const std::string name = partition.functionName(piece);
  if (llvm::Function* declared = module.getFunction(name))
    return declared;

  llvm::Type* pointer = llvm::PointerType::getUnqual(module.getContext());
  llvm::Type* result = isRoot ? llvm::Type::getVoidTy(module.getContext()) : pointer;
  const llvm::SmallVector<llvm::Type*, 2> parameters(runtime.isExported ? 2 : 1, pointer);
  auto* function = llvm::Function::Create(llvm::FunctionType::get(result, parameters, false),
                                          llvm::GlobalValue::ExternalLinkage, name, module);
  // Never `mustprogress` or `willreturn`: they would let LLVM delete an endless loop.
  function->setDoesNotThrow();
  function->setDSOLocal(true);
  if (!isRoot)
    function->setVisibility(llvm::GlobalValue::HiddenVisibility);
  function->getArg(0)->setName(isRoot ? "origin" : "pointer");
  if (runtime.isExported)
    function->getArg(1)->setName("call");
  return function;
}

FunctionLowering::FunctionLowering(ModuleContext& context, std::size_t piece)
    : context(context), piece(piece),
      quick(context.partition.pieces()[piece].effort == Effort::Quick),
      function(context.functionOf(piece)),
      builder(llvm::BasicBlock::Create(context.module.getContext(), "entry", function)),
      cellType(typeOfCell(builder, context.program.machine.width)),
      tape(builder, namer, cellType, function->getArg(0)) {
  tape.carriesAcrossBlocks = !quick;
  if (context.remembersRuns)
    runs.emplace(builder, tape, context.runtime, quick);
}

void FunctionLowering::run() {
  const llvm::ArrayRef<ir::Stmt> statements = context.partition.pieces()[piece].statements;
  const bool isRoot = piece == Partition::root;
  if (context.debugInfo != nullptr) {
    context.debugInfo->beginFunction(builder, context.partition.pieces()[piece].start());
    if (context.literal && context.forDebugger) {
      pointerSlot = context.debugInfo->declarePointer(builder);
      showPointer();
      if (isRoot)
        builder.CreateStore(tape.address(0), context.debugInfo->defineTape());
    }
  }
  if (isRoot)
    startDialect();
  startCounting();

  lowerBlock(statements);
  tape.release();
  copySteps(stepsLeft, stepsShared);
  if (isRoot)
    builder.CreateRetVoid();
  else
    builder.CreateRet(tape.address(0));
  if (!quick && !variables.empty()) {
    llvm::DominatorTree dominators(*function);
    llvm::PromoteMemToReg(variables, dominators);
  }
}

void FunctionLowering::startDialect() {
  const ir::Machine& machine = context.program.machine;
  RuntimeSymbols& runtime = context.runtime;
  if (machine.ringSize && context.debugInfo != nullptr)
    setPosition({});
  if (machine.unbuffered && !runtime.isExported)
    runtime.call(builder, "start_unbuffered", builder.getVoidTy(), {});
  if (machine.maxOutput)
    runtime.call(builder, "start_output_limit", builder.getVoidTy(),
                 builder.getInt64(*machine.maxOutput));
  if (machine.rawKeys)
    runtime.call(builder, "start_raw_keys", builder.getVoidTy(), {});
  if (machine.ringSize) {
    tape.repoint(runtime.call(builder, "start_ring", builder.getPtrTy(), {}), 0);
    showPointer();
  }
}

void FunctionLowering::setPosition(ir::Position position) {
  namer.current = position;
  if (context.debugInfo != nullptr)
    context.debugInfo->setPosition(builder, position, mark);
}

void FunctionLowering::showPointer() {
  if (pointerSlot != nullptr)
    builder.CreateStore(tape.address(0), pointerSlot);
}

void FunctionLowering::lowerBlock(llvm::ArrayRef<ir::Stmt> block) {
  const auto lowerAll = [&] {
    while (!block.empty()) {
      if (const auto callee = context.partition.calledAt(block.front(), piece)) {
        const auto code = block.take_front(context.partition.pieces()[*callee].statements.size());
        callPiece(*callee, code, nullptr);
        block = block.drop_front(code.size());
      } else {
        lowerStmt(block.front());
        block = block.drop_front();
      }
    }
  };
  runs ? runs->watchBlock(block, lowerAll) : lowerAll();
}

void FunctionLowering::lowerStmt(const ir::Stmt& stmt) {
  const llvm::SaveAndRestore marked(mark,
                                    context.marker != nullptr ? context.marker->markOf(stmt) : 0);
  setPosition(stmt.span.first);
  if (const auto* repeat = stmt.as<ir::Repeat>())
    spendOnRepeat(*repeat, stmt.span);
  const auto* survey = stmt.as<ir::Survey>();
  const llvm::SaveAndRestore within(surveyed,
                                    survey != nullptr ? !survey->cells.empty() : surveyed);
  const auto lowerKind = [&] {
    ir::visitKind([&](const auto& node) { lower(node, stmt.span); }, stmt.node);
  };
  runs ? runs->watch(stmt, lowerKind) : lowerKind();
  if (context.literal)
    tape.release();
}

void FunctionLowering::callPiece(std::size_t callee, llvm::ArrayRef<ir::Stmt> code,
                                 const ir::Stmt* call) {
  const llvm::ArrayRef<Piece> pieces = context.partition.pieces();
  const auto original = pieces[pieces[callee].twinOf.value_or(callee)].statements;
  const llvm::SaveAndRestore marked(
      mark, context.marker != nullptr ? context.marker->markOfCall(call, code, original) : 0);
  if (call != nullptr)
    setPosition(call->span.first);
  else // A position here would make a breakpoint on the callee's first line stop twice.
    setPosition(context.forDebugger && code.data() == original.data() ? ir::Position()
                                                                      : code.front().span.first);
  tape.release();
  if (runs)
    runs->report();
  llvm::SmallVector<llvm::Value*, 2> arguments = {tape.address(0)};
  if (context.runtime.isExported)
    arguments.push_back(function->getArg(1));
  copySteps(stepsLeft, stepsShared);
  const ir::Call copy = call != nullptr ? *call->as<ir::Call>() : ir::Call();
  context.runtime.shiftCopy(builder, copy.siteShift, copy.loopShift);
  tape.repoint(builder.CreateCall(context.functionOf(callee), arguments, "pointer"), 0);
  context.runtime.shiftCopy(builder, -copy.siteShift, -copy.loopShift);
  leaveIfStopped();
  copySteps(stepsShared, stepsLeft);
  showPointer();
}

void FunctionLowering::lower(const ir::Assign& assign, ir::Span /*span*/) {
  ExprLowering lowering = expressions();
  llvm::SmallVector<llvm::Value*> values;
  for (const ir::Store& store : assign.stores)
    values.push_back(lowering.value(store.value));
  for (const auto& [store, value] : llvm::zip(assign.stores, values))
    tape.store(store.offset, value);
}

void FunctionLowering::lower(const ir::Move& move, ir::Span /*span*/) {
  tape.move(move.distance);
  showPointer();
}

void FunctionLowering::lower(const ir::Turn& turn, ir::Span /*span*/) {
  const auto [low, high] = turn.cells;
  tape.release();
  tape.repoint(context.runtime.call(builder, "turn", builder.getPtrTy(),
                                    {tape.address(low), context.runtime.size(high - low + 1)}),
               low);
  showPointer();
}

void FunctionLowering::lower(const ir::Data& data, ir::Span /*span*/) {
  std::vector<llvm::Constant*> values;
  values.reserve(data.values.size());
  for (const ir::Value value : data.values)
    values.push_back(number(value));
  llvm::Constant* source = context.runtime.constantData(
      llvm::ConstantArray::get(llvm::ArrayType::get(cellType, values.size()), values), "data");

  tape.release();
  builder.CreateMemCpy(tape.address(data.offset), llvm::Align(1), source, llvm::Align(1),
                       values.size() * context.program.machine.width.bytes());
}

void FunctionLowering::lower(const ir::Dump& dump, ir::Span span) {
  tape.release();
  context.runtime.call(builder, "dump", builder.getVoidTy(),
                       {tape.address(dump.offset), builder.getInt32(span.first.line),
                        builder.getInt32(span.first.column)});
}

void FunctionLowering::lower(const ir::Call& call, ir::Span span) {
  const std::size_t callee = context.partition.pieceOfRoutine(call.routine);
  const ir::Stmt stmt{call, span};
  callPiece(callee, context.partition.pieces()[callee].statements, &stmt);
}

void FunctionLowering::lower(const ir::Let& let, ir::Span /*span*/) {
  ExprLowering lowering = expressions();
  llvm::SmallVector<llvm::Value*> values;
  for (const ir::Binding& binding : let.bindings)
    values.push_back(lowering.value(binding.value));
  for (const auto& [binding, value] : llvm::zip(let.bindings, values))
    locals.give(binding.name, value);
  lowerBlock(let.body);
  locals.takeBack(values.size());
}

void FunctionLowering::lower(const ir::Place& place, ir::Span /*span*/) {
  places.give(place.name, tape.address(place.offset));
  lowerBlock(place.body);
  places.takeBack();
}

void FunctionLowering::lower(const ir::Goto& go, ir::Span /*span*/) {
  tape.release();
  tape.repoint(*places.find(go.place), go.offset);
  showPointer();
}

} // namespace bfaot::backend
