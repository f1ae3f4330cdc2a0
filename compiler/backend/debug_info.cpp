#include "compiler/backend/debug_info.h"

#include <llvm/IR/Module.h>
#include <llvm/Support/FileSystem.h>

namespace bfaot::backend {

DebugInfo::DebugInfo(llvm::Module& module, const ir::Program& program, bool optimized)
    : module(module), debugBuilder(module), optimized(optimized) {
  llvm::SmallString<128> folder;
  if (llvm::sys::fs::current_path(folder))
    folder = ".";
  file = debugBuilder.createFile(program.sourceName, folder);
  // DWARF has no code for Brainfuck. Under C's, debuggers accept `*ptr` and `ptr - tape`.
  unit = debugBuilder.createCompileUnit(llvm::dwarf::DW_LANG_C, file, "bfaot " BFAOT_VERSION,
                                        optimized, "", 0);
  cellPointerType = debugBuilder.createPointerType(
      debugBuilder.createBasicType("cell", 8 * program.machine.width.bytes(),
                                   llvm::dwarf::DW_ATE_unsigned),
      module.getDataLayout().getPointerSizeInBits());
  module.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
  module.addModuleFlag(llvm::Module::Max, "Dwarf Version", 4);
}

void DebugInfo::beginFunction(llvm::IRBuilder<>& builder, ir::Position position) {
  llvm::Function* code = builder.GetInsertBlock()->getParent();
  const unsigned line = std::max(position.line, 1U);
  function = debugBuilder.createFunction(
      unit, code->getName(), "", file, line,
      debugBuilder.createSubroutineType(debugBuilder.getOrCreateTypeArray({nullptr})), line,
      llvm::DINode::FlagPrototyped, llvm::DISubprogram::toSPFlags(false, true, optimized));
  code->setSubprogram(function);
  builder.SetCurrentDebugLocation({});
}

void DebugInfo::setPosition(llvm::IRBuilder<>& builder, ir::Position position,
                            std::uint32_t mark) const {
  llvm::DIScope* scope = function;
  if (mark != 0)
    scope = llvm::DILexicalBlockFile::get(module.getContext(), function, file, mark);
  builder.SetCurrentDebugLocation(
      llvm::DILocation::get(module.getContext(), position.line, position.column, scope));
}

llvm::Value* DebugInfo::declarePointer(llvm::IRBuilder<>& builder) {
  llvm::Value* slot = builder.CreateAlloca(builder.getPtrTy(), nullptr, "ptr");
  const unsigned line = function->getLine();
  debugBuilder.insertDeclare(
      slot, debugBuilder.createAutoVariable(function, "ptr", file, line, cellPointerType),
      debugBuilder.createExpression(),
      llvm::DILocation::get(module.getContext(), line, 0, function), builder.GetInsertBlock());
  return slot;
}

llvm::Value* DebugInfo::defineTape() {
  auto* type = llvm::PointerType::getUnqual(module.getContext());
  auto* tape = new llvm::GlobalVariable(module, type, false, llvm::GlobalValue::ExternalLinkage,
                                        llvm::ConstantPointerNull::get(type), "bfaot.tape");
  tape->setDSOLocal(true);
  tape->addDebugInfo(debugBuilder.createGlobalVariableExpression(unit, "tape", "", file, 1,
                                                                 cellPointerType, false));
  return tape;
}

} // namespace bfaot::backend
