#include "compiler/profile/tables.h"

#include "compiler/backend/machine_code.h"
#include "compiler/backend/target_machine.h"

#include <llvm/IR/Constants.h>
#include <llvm/IR/Module.h>
#include <llvm/Target/TargetMachine.h>

namespace bfaot::profile {

std::uint32_t Tables::text(llvm::StringRef contents) {
  const auto [entry, isNew] = offsets.try_emplace(contents, texts.size());
  if (isNew)
    texts.append(contents).push_back('\0');
  return entry->second;
}

std::string Tables::toObject(const backend::CodegenOptions& options) const {
  const auto machine = backend::makeTargetMachine(options, backend::Effort::Quick);
  llvm::LLVMContext context;
  llvm::Module module("time tables", context);
  module.setDataLayout(machine->createDataLayout());
  llvm::IntegerType* i64 = llvm::Type::getInt64Ty(context);

  // Nothing here is constant, since constants lie before the code and would move it.
  const auto variable = [&](llvm::Constant* contents) {
    auto* made = new llvm::GlobalVariable(module, contents->getType(), false,
                                          llvm::GlobalValue::InternalLinkage, contents);
    made->setAlignment(llvm::Align(8));
    return made;
  };
  // The targets that have a timer lay these rows out as the host does.
  const auto table = [&](const auto& rows) {
    const llvm::StringRef bytes(reinterpret_cast<const char*>(rows.data()),
                                rows.size() * sizeof *rows.data());
    return variable(llvm::ConstantDataArray::getString(context, bytes));
  };
  const auto function = [&](llvm::StringRef name) {
    return llvm::cast<llvm::Constant>(
        module.getOrInsertFunction(name, llvm::Type::getVoidTy(context)).getCallee());
  };
  llvm::GlobalVariable* all = variable(llvm::ConstantStruct::getAnon(
      {table(loops), table(calls), table(code.owners), table(code.frames), table(texts),
       variable(llvm::Constant::getNullValue(llvm::ArrayType::get(i64, 2 * loops.size()))),
       table(options.profileOutput), llvm::ConstantInt::get(i64, loops.size()),
       llvm::ConstantInt::get(i64, code.owners.size()),
       llvm::ConstantInt::get(i64, code.frames.size()), function("startSampling"),
       function("reportSamples")}));
  all->setName("bfaot_time_tables");
  all->setLinkage(llvm::GlobalValue::ExternalLinkage);
  return backend::machineCode(module, *machine, llvm::CodeGenFileType::ObjectFile);
}

} // namespace bfaot::profile
