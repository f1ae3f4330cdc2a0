// What a sample needs to know of each address, from the DWARF of a linked program.
#pragma once

#include "runtime/profile/time_tables.h"

#include <llvm/ADT/STLFunctionalExtras.h>
#include <llvm/Support/Error.h>

#include <vector>

namespace bfaot::profile {

/// Both ascend from address 0.
struct CodeMap {
  std::vector<OwnerRow> owners;
  std::vector<FrameRow> frames;
};

llvm::Expected<CodeMap> mapCode(llvm::StringRef executable,
                                llvm::function_ref<std::uint32_t(std::uint32_t mark)> ownerOf);

} // namespace bfaot::profile
