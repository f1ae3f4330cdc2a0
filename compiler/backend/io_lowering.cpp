// Input and output. Plain bytes take the runtime's shortest way.
#include "compiler/backend/function_lowering.h"

namespace bfaot::backend {

llvm::Value* FunctionLowering::transfer(llvm::StringRef name, llvm::Type* result,
                                        llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::Value* value = context.runtime.call(builder, name, result, arguments);
  leaveIfStopped();
  return value;
}

void FunctionLowering::lower(const ir::Read& read, ir::Span /*span*/) {
  const ir::Machine& machine = context.program.machine;
  const auto atEnd = [&]() -> llvm::Value* {
    if (machine.eof == ir::EofRule::Unchanged)
      return tape.load(read.offset);
    return number(machine.eof == ir::EofRule::Zero ? 0 : machine.width.max());
  };
  if (context.program.decodesInput()) {
    llvm::Type* wide = builder.getInt64Ty();
    llvm::Value* input = transfer("read_value", wide, builder.CreateZExt(atEnd(), wide));
    tape.store(read.offset, builder.CreateTrunc(input, cellType));
    return;
  }
  llvm::Value* input = transfer("read", builder.getInt32Ty(), {});
  input->setName("input");
  // Sign extension turns the -1 at end of input into a cell of ones.
  llvm::Value* value =
      wrapped(builder, builder.CreateSExtOrTrunc(input, cellType, "byte"), machine.width);
  if (machine.eof != ir::EofRule::MinusOne) {
    llvm::Value* otherwise = atEnd();
    value = builder.CreateSelect(builder.CreateIsNeg(input, "at.end"), otherwise, value);
  }
  tape.store(read.offset, value);
}

void FunctionLowering::lower(const ir::Write& write, ir::Span /*span*/) {
  const bool bytes = context.program.machine.io == ir::IoFormat::Bytes;
  llvm::Value* value = expressions().value(write.value);
  transfer(bytes ? "write" : "write_value", builder.getVoidTy(),
           builder.CreateZExtOrTrunc(value, builder.getIntNTy(bytes ? 32 : 64), "output"));
}

void FunctionLowering::lower(const ir::Print& print, ir::Span /*span*/) {
  transfer("print", builder.getVoidTy(),
           {context.runtime.bytes(print.bytes, "text"), context.runtime.size(print.bytes.size())});
}

} // namespace bfaot::backend
