// The tables of runtime/profile/time_tables.h, and the object that holds them.
#pragma once

#include "compiler/backend/codegen.h"
#include "compiler/profile/code_map.h"

#include <llvm/ADT/StringMap.h>

namespace bfaot::profile {

class Tables {
public:
  /// Its offset among the texts. Equal ones are stored once.
  std::uint32_t text(llvm::StringRef contents);
  std::string toObject(const backend::CodegenOptions& options) const;

  std::vector<TimedLoop> loops;
  std::vector<SharedCall> calls;
  CodeMap code;

private:
  std::string texts;
  llvm::StringMap<std::uint32_t> offsets;
};

} // namespace bfaot::profile
