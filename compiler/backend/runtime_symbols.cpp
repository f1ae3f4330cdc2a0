#include "compiler/backend/runtime_symbols.h"

#include "ir/walk.h"
#include "runtime/bfaot_runtime.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/Module.h>

namespace bfaot::backend {
namespace {

using llvm::ConstantInt;

constexpr const char* distrustName = "bfaot.distrusts_surveys";
constexpr const char* stepsName = "bfaot.steps_left";
constexpr unsigned stepsField = 2;
constexpr unsigned statusField = 3;
constexpr unsigned lowestField = 3;
constexpr unsigned highestField = 4;

llvm::Value* callOf(llvm::IRBuilder<>& builder) {
  return builder.GetInsertBlock()->getParent()->getArg(1);
}

} // namespace

RuntimeSymbols::RuntimeSymbols(llvm::Module& module, const ir::Program& program, bool isExported)
    : isExported(isExported), module(module), program(program),
      voidType(llvm::Type::getVoidTy(module.getContext())),
      pointerType(llvm::PointerType::getUnqual(module.getContext())),
      i32(llvm::Type::getInt32Ty(module.getContext())),
      i64(llvm::Type::getInt64Ty(module.getContext())),
      sizeType(module.getDataLayout().getIntPtrType(module.getContext())) {}

llvm::Function* RuntimeSymbols::declare(llvm::StringRef name, llvm::Type* result,
                                        llvm::ArrayRef<llvm::Type*> parameters) {
  auto* function = llvm::cast<llvm::Function>(
      module.getOrInsertFunction(name, llvm::FunctionType::get(result, parameters, false))
          .getCallee());
  function->setDoesNotThrow();
  function->setDSOLocal(true);
  return function;
}

llvm::GlobalVariable* RuntimeSymbols::global(llvm::StringRef name, llvm::Type* type) {
  auto* variable = llvm::cast<llvm::GlobalVariable>(module.getOrInsertGlobal(name, type));
  variable->setDSOLocal(true);
  return variable;
}

llvm::CallInst* RuntimeSymbols::call(llvm::IRBuilder<>& builder, llvm::StringRef name,
                                     llvm::Type* result, llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::SmallVector<llvm::Value*> all(arguments);
  if (isExported)
    all.insert(all.begin(), callOf(builder));
  const auto types = llvm::to_vector(llvm::map_range(all, std::mem_fn(&llvm::Value::getType)));
  return builder.CreateCall(
      declare(((isExported ? "bfaot_call_" : "bfaot_") + name).str(), result, types), all);
}

llvm::Value* RuntimeSymbols::fieldOfCall(llvm::IRBuilder<>& builder, unsigned field) {
  return builder.CreateStructGEP(llvm::StructType::get(sizeType, sizeType, i64, i32),
                                 callOf(builder), field);
}

llvm::Value* RuntimeSymbols::stepsLeft(llvm::IRBuilder<>& builder) {
  return isExported ? fieldOfCall(builder, stepsField) : global(stepsName, i64);
}

llvm::Value* RuntimeSymbols::distrust(llvm::IRBuilder<>& builder) {
  return isExported ? nullptr : global(distrustName, builder.getInt8Ty());
}

llvm::Value* RuntimeSymbols::status(llvm::IRBuilder<>& builder) {
  return fieldOfCall(builder, statusField);
}

void RuntimeSymbols::shiftCopy(llvm::IRBuilder<>& builder, std::uint32_t sites,
                               std::uint32_t loops) {
  if (sites != 0 && !isExported) {
    llvm::Value* slot = global("bfaot_site_shift", i32);
    builder.CreateStore(
        builder.CreateAdd(builder.CreateLoad(i32, slot, "shift"), builder.getInt32(sites)), slot);
  }
  if (loops != 0)
    builder.CreateStore(builder.CreateGEP(llvm::ArrayType::get(i64, 2),
                                          builder.CreateLoad(pointerType, countsOfCopy(), "counts"),
                                          builder.getInt32(loops)),
                        countsOfCopy());
}

llvm::Constant* RuntimeSymbols::size(std::uint64_t count) const {
  return ConstantInt::get(sizeType, count & sizeType->getBitMask());
}

llvm::Value* RuntimeSymbols::loadFixedField(llvm::IRBuilder<>& builder, llvm::StructType* type,
                                            llvm::Value* record, unsigned field,
                                            const llvm::Twine& name) {
  llvm::LoadInst* load = builder.CreateLoad(type->getStructElementType(field),
                                            builder.CreateStructGEP(type, record, field), name);
  load->setMetadata(llvm::LLVMContext::MD_invariant_load,
                    llvm::MDNode::get(module.getContext(), {}));
  return load;
}

llvm::Value* RuntimeSymbols::callScan(llvm::IRBuilder<>& builder, const ir::Scan& scan,
                                      llvm::Value* cell, bool remembersRuns) {
  auto* type = llvm::StructType::get(pointerType, pointerType, pointerType, pointerType);
  // Choosing by the processor would need state that outlives a call.
  llvm::GlobalVariable* scans = global((isExported ? "baselineScans" : "bfaot_scans_") +
                                           std::to_string(8 * program.machine.width.bytes()),
                                       type);
  const unsigned field = (scan.mark != 0 ? 2 : 0) + (scan.stride < 0 ? 1 : 0);
  llvm::Value* stride = size(std::abs(scan.stride) * program.machine.width.bytes());
  llvm::Value* function = loadFixedField(builder, type, scans, field, "scan");
  if (remembersRuns && ir::looksForZero(scan))
    return call(builder, scan.stride > 0 ? "find_right" : "find_left", pointerType,
                {cell, stride, function});
  llvm::CallInst* found = builder.CreateCall(
      llvm::FunctionType::get(pointerType, {pointerType, sizeType, i64, i64}, false), function,
      {cell, stride, builder.getInt64(scan.target), builder.getInt64(scan.mark)}, "found");
  found->setDoesNotThrow();
  return found;
}

llvm::Value* RuntimeSymbols::endOfRuns(llvm::IRBuilder<>& builder, bool highest) {
  auto* type = llvm::StructType::get(pointerType, pointerType);
  return builder.CreateLoad(
      pointerType, builder.CreateStructGEP(type, global("bfaot_runs", type), highest ? 1 : 0));
}

RuntimeSymbols::Placement RuntimeSymbols::placeOnTape(llvm::IRBuilder<>& builder,
                                                      llvm::Value* cell) {
  auto* type = llvm::StructType::get(sizeType, sizeType);
  llvm::Value* tape = isExported ? callOf(builder) : global("bfaot_tape", type);
  llvm::Value* address = builder.CreatePtrToInt(cell, sizeType, "address");
  llvm::Value* distance =
      builder.CreateSub(address, loadFixedField(builder, type, tape, 0, "tape.begin"), "distance");
  return {distance, loadFixedField(builder, type, tape, 1, "tape.size")};
}

RuntimeSymbols::Placement RuntimeSymbols::placeInside(llvm::IRBuilder<>& builder,
                                                      llvm::Value* cell) {
  if (!program.profiledLoops)
    return placeOnTape(builder, cell);
  const auto load = [&](unsigned field, const char* name) {
    return builder.CreateLoad(
        sizeType, builder.CreateStructGEP(profile()->getValueType(), profile(), field), name);
  };
  // Before any use this is the two addresses around null, which no cell has.
  llvm::Value* lowest = load(lowestField, "lowest");
  llvm::Value* extent = builder.CreateSub(load(highestField, "highest"), lowest);
  return {builder.CreateSub(builder.CreatePtrToInt(cell, sizeType, "address"), lowest, "distance"),
          builder.CreateAdd(extent, ConstantInt::get(sizeType, 1))};
}

llvm::Value* RuntimeSymbols::isInside(llvm::IRBuilder<>& builder, llvm::Value* cell) {
  const auto [distance, size] = placeInside(builder, cell);
  return builder.CreateICmpULT(distance, size, "on.tape");
}

llvm::Value* RuntimeSymbols::areInside(llvm::IRBuilder<>& builder, llvm::Value* cell,
                                       std::uint64_t count) {
  const std::uint64_t cells = program.machine.cellCount().value_or(0);
  if (program.profiledLoops || count > cells)
    return nullptr;
  return builder.CreateICmpULT(placeOnTape(builder, cell).distance,
                               size((cells - count + 1) * program.machine.width.bytes()),
                               "on.tape");
}

llvm::Value* RuntimeSymbols::isOnTape(llvm::IRBuilder<>& builder, llvm::Value* cell) {
  const auto [distance, size] = placeOnTape(builder, cell);
  return builder.CreateICmpULT(distance, size, "on.tape");
}

llvm::Value* RuntimeSymbols::stridesOnTape(llvm::IRBuilder<>& builder, llvm::Value* cell,
                                           ir::Offset stride) {
  return stridesFrom(builder, placeOnTape(builder, cell), stride);
}

llvm::Value* RuntimeSymbols::stridesInside(llvm::IRBuilder<>& builder, llvm::Value* cell,
                                           ir::Offset stride) {
  return stridesFrom(builder, placeInside(builder, cell), stride);
}

llvm::Value* RuntimeSymbols::stridesFrom(llvm::IRBuilder<>& builder, Placement placement,
                                         ir::Offset stride) {
  const auto [distance, size] = placement;
  llvm::Value* room = stride < 0 ? distance : builder.CreateAdd(size, builder.CreateNot(distance));
  llvm::Value* further =
      builder.CreateUDiv(builder.CreateZExt(room, i64),
                         builder.getInt64(std::abs(stride) * program.machine.width.bytes()));
  return builder.CreateSelect(builder.CreateICmpULT(distance, size, "on.tape"),
                              builder.CreateAdd(further, builder.getInt64(1)), builder.getInt64(0));
}

llvm::GlobalVariable* RuntimeSymbols::loopCounts() {
  return global("bfaot.loop_counts", llvm::ArrayType::get(i64, 2 * program.profiledLoops->size()));
}

llvm::GlobalVariable* RuntimeSymbols::countsOfCopy() {
  return program.routines().empty() ? nullptr : global("bfaot.counts_of_copy", pointerType);
}

llvm::GlobalVariable* RuntimeSymbols::profile() {
  return global("bfaot.profile", llvm::StructType::get(sizeType, pointerType, pointerType, sizeType,
                                                       sizeType, pointerType));
}

// Profile counts are volatile, so that they are current when a signal ends the program.

void RuntimeSymbols::addToCounter(llvm::IRBuilder<>& builder, const ir::Tally& tally,
                                  llvm::Value* amount) {
  const unsigned index = (2 * tally.loop) + (tally.counter == ir::Tally::Counter::Trips ? 1 : 0);
  llvm::Value* counts = loopCounts();
  if (llvm::Value* slot = countsOfCopy())
    counts = builder.CreateLoad(pointerType, slot, "counts");
  llvm::Value* counter = builder.CreateConstGEP1_32(i64, counts, index);
  llvm::Value* count = builder.CreateLoad(i64, counter, true, "count");
  builder.CreateStore(builder.CreateAdd(count, amount), counter, true);
}

void RuntimeSymbols::widenTapeUsed(llvm::IRBuilder<>& builder, llvm::Value* cell) {
  llvm::Value* address = builder.CreatePtrToInt(cell, sizeType, "address");
  for (const auto& [field, choose] : {std::pair(lowestField, llvm::Intrinsic::umin),
                                      std::pair(highestField, llvm::Intrinsic::umax)}) {
    llvm::Value* slot = builder.CreateStructGEP(profile()->getValueType(), profile(), field);
    llvm::Value* extreme = builder.CreateLoad(sizeType, slot, true, "extreme");
    builder.CreateStore(builder.CreateBinaryIntrinsic(choose, extreme, address), slot, true);
  }
}

llvm::Constant* RuntimeSymbols::constantData(llvm::Constant* contents, const llvm::Twine& name) {
  auto* data = new llvm::GlobalVariable(module, contents->getType(), true,
                                        llvm::GlobalValue::PrivateLinkage, contents, name);
  data->setUnnamedAddr(llvm::GlobalValue::UnnamedAddr::Global);
  data->setAlignment(module.getDataLayout().getABITypeAlign(contents->getType()));
  return data;
}

llvm::Constant* RuntimeSymbols::bytes(llvm::StringRef text, const llvm::Twine& name) {
  return constantData(llvm::ConstantDataArray::getString(module.getContext(), text), name);
}

void RuntimeSymbols::defineProfileOutput(llvm::StringRef path) {
  const std::vector<ir::ProfiledLoop>& loops = *program.profiledLoops;
  std::vector<std::uint32_t> parents;
  for (const ir::ProfiledLoop& loop : loops) {
    auto parent = static_cast<std::uint32_t>(parents.size());
    while (parent != 0 && loops[parent - 1].span.last <= loop.span.first)
      parent = parents[parent - 1];
    parents.push_back(parent);
  }
  defineConstant(
      "bfaot_profile_output",
      {bytes(path, "profile.path"),
       constantData(llvm::ConstantDataArray::get(module.getContext(), parents), "loop.parents")});
}

llvm::Constant* RuntimeSymbols::defineProfile(llvm::StringRef output) {
  if (!output.empty())
    defineProfileOutput(output);
  auto* siteType = llvm::StructType::get(i32, i32, pointerType);
  std::vector<llvm::Constant*> sites;
  llvm::StringMap<llvm::Constant*> texts;
  for (const ir::ProfiledLoop& loop : *program.profiledLoops) {
    llvm::Constant*& text = texts[loop.text];
    if (text == nullptr)
      text = bytes(loop.text, "loop.text");
    sites.push_back(llvm::ConstantStruct::get(siteType, ConstantInt::get(i32, loop.span.first.line),
                                              ConstantInt::get(i32, loop.span.first.column), text));
  }
  llvm::Constant* siteTable = constantData(
      llvm::ConstantArray::get(llvm::ArrayType::get(siteType, sites.size()), sites), "loop.sites");

  loopCounts()->setInitializer(llvm::Constant::getNullValue(loopCounts()->getValueType()));
  if (llvm::GlobalVariable* slot = countsOfCopy())
    slot->setInitializer(loopCounts());
  profile()->setInitializer(llvm::ConstantStruct::getAnon(
      {ConstantInt::get(sizeType, sites.size()), siteTable, loopCounts(),
       llvm::Constant::getAllOnesValue(sizeType), ConstantInt::get(sizeType, 0),
       declare(output.empty() ? "bfaot_report_profile" : "bfaot_report_and_write_profile", voidType,
               {pointerType})}));
  return profile();
}

void RuntimeSymbols::defineConstant(llvm::StringRef name, llvm::ArrayRef<llvm::Constant*> fields) {
  llvm::Constant* contents = llvm::ConstantStruct::getAnon(fields);
  llvm::GlobalVariable* variable = global(name, contents->getType());
  variable->setInitializer(contents);
  variable->setConstant(true);
}

void RuntimeSymbols::defineDialect() {
  const ir::Machine& machine = program.machine;
  const std::string input = program.input.value_or("");
  const auto byte = [&](auto value) {
    return ConstantInt::get(llvm::Type::getInt8Ty(module.getContext()),
                            static_cast<unsigned>(value));
  };
  defineConstant("bfaot_dialect", {ConstantInt::get(i64, machine.width.max()),
                                   ConstantInt::get(i64, machine.maxSteps.value_or(0)),
                                   bytes(input, "input"), size(input.size()), byte(machine.io),
                                   byte(machine.lineFeeds), byte(machine.unbuffered)});
  if (machine.maxSteps && !isExported)
    global(stepsName, i64)->setInitializer(ConstantInt::get(i64, 0));
}

void RuntimeSymbols::defineProgram(std::uint64_t reach, llvm::StringRef profileOutput) {
  const ir::Machine& machine = program.machine;
  defineConstant("bfaot_program",
                 {ConstantInt::get(i32, BFAOT_INTERFACE_VERSION),
                  ConstantInt::get(i32, machine.width.bytes()),
                  ConstantInt::get(i64, machine.cellCount().value_or(0)),
                  ConstantInt::get(i64, reach), bytes(program.sourceName, "source.name"),
                  program.profiledLoops ? defineProfile(profileOutput)
                                        : llvm::ConstantPointerNull::get(pointerType)});
  if (isExported || program.decodesInput() || machine.overflowIsError || machine.maxSteps)
    defineDialect();
  if (const auto steps = program.sites.steps(); !steps.empty() && !isExported)
    defineConstant("bfaot_sites", {bytes(llvm::toStringRef(steps), "sites"), size(steps.size())});
  bool trusts = false;
  ir::forEachStmt(program.body, [&](const ir::Stmt& stmt) {
    trusts = trusts || stmt.is<ir::Expect>() ||
             (stmt.is<ir::Survey>() && stmt.as<ir::Survey>()->trusted);
  });
  if (llvm::Type* byte = llvm::Type::getInt8Ty(module.getContext()); trusts && !isExported)
    global(distrustName, byte)->setInitializer(ConstantInt::get(byte, 0));
}

} // namespace bfaot::backend
