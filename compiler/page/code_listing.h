// LLVM IR and assembly as listings. Debug information ties their lines to the source, and is then
// left out, since it is most of the text and names the working folder.
#pragma once

#include "compiler/backend/codegen.h"
#include "compiler/page/listing.h"

namespace bfaot::page {

struct CodeListings {
  Listing llvmIr;
  Listing assembly;
};

llvm::Expected<CodeListings> listCode(const ir::Program& program, backend::CodegenOptions options);

} // namespace bfaot::page
